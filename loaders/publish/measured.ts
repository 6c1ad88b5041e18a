// What a campaign that `selenet measure` wrote holds besides its tables, as far as it is published.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { type MeasuredRecord, type PictureRecord, RECORD_NAME, type ViewRecord } from "../measure/record.js";
import { InputError, type Problem } from "../problems.js";
import { readBytes, sha256Of } from "../reference/read-file.js";
import { MAX_RECORD_BYTES } from "./output-record.js";
import type { ReducedCampaign } from "./reduced-campaign.js";

const VIEWS = ["moon", "drawing", "frame"] as const;
const MAX_VIEW_BYTES = 50e6;

const warning = (file: string, message: string): Problem => ({
  severity: "warning",
  topic: "pictures",
  message,
  source: { file },
});

function isSound(picture: PictureRecord): boolean {
  const isView = ({ file, width, height, x0Px, y0Px, stepPx }: ViewRecord): boolean =>
    isInsideName(file) && [width, height].every(Number.isInteger) && [x0Px, y0Px, 1 / stepPx].every(Number.isFinite);
  const isNamed = [picture.exposure, picture.image, picture.sha256].every((text) => typeof text === "string");
  return isNamed && VIEWS.every((view) => isView(picture[view]));
}

/** Null for a campaign that was not measured from pictures. The numbers do not depend on it, so damage is no error. */
export function readMeasuredRecord(folder: string): { record: MeasuredRecord | null; problems: Problem[] } {
  const path = join(folder, RECORD_NAME);
  if (!existsSync(path)) return { record: null, problems: [] };
  try {
    const bytes = readBytes(path, RECORD_NAME, "pictures", MAX_RECORD_BYTES);
    const record: MeasuredRecord = JSON.parse(new TextDecoder().decode(bytes));
    if (record.pictures.every(isSound) && record.files && record.options) return { record, problems: [] };
  } catch {
    // Reported below, like any other damage.
  }
  const message = "this is not as selenet measure wrote it, so the pictures are left out. Measure them again.";
  return { record: null, problems: [warning(RECORD_NAME, message)] };
}

export interface PublishedView {
  exposure: string;
  view: (typeof VIEWS)[number];
  place: ViewRecord;
  bytes: Uint8Array;
}

/**
 * The three views of each picture that may be published. Only the very files that `measure` wrote are known to hold no
 * metadata, so a picture with any other is left out, with a warning in `problems`.
 */
export function publishedViews(
  { folder, campaign }: Pick<ReducedCampaign, "folder" | "campaign">,
  record: MeasuredRecord | null,
  problems: Problem[] = [],
): PublishedView[] {
  if (!record || campaign.settings.report?.pictures === false) return [];
  const exposures = new Set(campaign.exposures.map(({ id }) => id));
  return record.pictures.flatMap(({ exposure, ...picture }) => {
    if (!exposures.has(exposure)) return [];
    try {
      return VIEWS.map((view) => {
        const place = picture[view];
        const bytes = readBytes(join(folder, place.file), place.file, "pictures", MAX_VIEW_BYTES);
        if (sha256Of(bytes) === record.files[place.file]) return { exposure, view, place, bytes };
        throw new InputError([warning(place.file, "this is not the file that selenet measure wrote.")]);
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ message, source }] = error.problems;
      problems.push(warning(source?.file ?? RECORD_NAME, `${message} The report does not show ${picture.image}.`));
      return [];
    }
  });
}
