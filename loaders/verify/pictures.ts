// `verify --images`: whether a campaign's measurements are those that its pictures give.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { readCampaign } from "../campaign/read.js";
import type { Campaign, Exposure } from "../campaign/types.js";
import { unzipped } from "../campaign/zipped.js";
import type { MeasuringOptions } from "../measure/measure.js";
import type { MeasuredRecord } from "../measure/record.js";
import { inputError, type Problem } from "../problems.js";
import type { Manifest } from "../publish/manifest.js";
import { measure } from "../publish/measure-pictures.js";
import { readMeasuredRecord } from "../publish/measured.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import { createWorkFolder } from "../site/work-folder.js";
import { fractionalMjd } from "../time/instant.js";

/** Coordinates are written to a thousandth of a pixel. */
const TOLERANCE_PX = 0.005;
const TOLERANCE_S = 0.002;

const failure = (file: string, message: string, severity: Problem["severity"] = "error"): Problem => ({
  severity,
  topic: "verify",
  message: `${message}.`,
  source: { file },
});

/**
 * Measures `pictures` afresh, with the options that `campaign` was measured with, if there is one; those in `given`
 * outrank them. Returns a folder that lasts until the process ends.
 */
export async function measureAgain(
  pictures: string,
  campaign: string | null,
  given: MeasuringOptions,
): Promise<string> {
  const folder = campaign === null ? null : unzipped(campaign).replace(/[\\/]campaign\.ya?ml$/i, "");
  const out = createWorkFolder();
  const record = folder === null ? null : readMeasuredRecord(folder).record;
  if (folder !== null && !record) {
    throw inputError("verify", "this campaign was not measured from pictures, so --images has nothing to check.");
  }
  const { site, time, zone, stars } = record?.options ?? {};
  const ownStars =
    folder && stars && isInsideName(stars) && existsSync(join(folder, stars)) ? join(folder, stars) : undefined;
  await measure(pictures, {
    ...given,
    site: given.site ?? site,
    time: given.time ?? time,
    zone: given.zone ?? zone,
    stars: given.stars ?? ownStars,
    out,
    cache: false,
  });
  return out;
}

/** Each crater and star of an exposure, in pixels. */
function pointsOf({ craters, settings }: Campaign, exposure: Exposure): Map<string, [x: number, y: number]> {
  const pixelMm = (settings.instruments?.get(exposure.instrument ?? "") ?? settings.instrument).pixelMm ?? 1;
  const points = new Map<string, [number, number]>();
  for (const { stars, craters: measured } of [exposure.starPlate, exposure.lunarPlate]) {
    for (const { id, xMm, yMm } of stars) points.set(`star ${id}`, [xMm / pixelMm, yMm / pixelMm]);
    measured.craterIndex.forEach((crater, i) => {
      points.set(`crater ${craters[crater].id}`, [measured.xMm[i] / pixelMm, measured.yMm[i] / pixelMm]);
    });
  }
  return points;
}

function compareExposure(image: string, campaigns: [Campaign, Campaign], exposures: [Exposure, Exposure]): Problem[] {
  const [points, fresh] = campaigns.map((campaign, i) => pointsOf(campaign, exposures[i]));
  const misses = [...points].flatMap(([label, [x, y]]) => {
    const [freshX, freshY] = fresh.get(label) ?? [Infinity, Infinity];
    const px = Math.hypot(x - freshX, y - freshY);
    return px > TOLERANCE_PX ? { label, px } : [];
  });
  const problems: Problem[] = [];
  if (misses.length) {
    const { label, px } = misses.reduce((worst, miss) => (miss.px > worst.px ? miss : worst));
    const how = px === Infinity ? "is not found on it" : `is ${px.toFixed(3)} px off`;
    problems.push(
      failure(image, `the picture does not give ${misses.length} of the campaign's measurements: ${label} ${how}`),
    );
  }
  // An observer may drop a doubtful point, or put a time right. That is worth knowing, and is no failure.
  const dropped = [...fresh.keys()].filter((label) => !points.has(label)).length;
  if (dropped) problems.push(failure(image, `the campaign leaves out ${dropped} of the points found on it`, "warning"));
  const lateS = (fractionalMjd(exposures[0].clock) - fractionalMjd(exposures[1].clock)) * SECONDS_PER_DAY;
  if (Math.abs(lateS) > TOLERANCE_S) {
    problems.push(failure(image, `the campaign's time differs from the picture's by ${lateS.toFixed(3)} s`, "warning"));
  }
  return problems;
}

/** Compares the campaign in `folder`, and the hashes that were published, with what `measureAgain` left in `measured`. */
export function verifyPictures(campaign: Campaign, folder: string, measured: string, manifest: Manifest): Problem[] {
  const picturesIn = (place: string): MeasuredRecord["pictures"] => readMeasuredRecord(place).record?.pictures ?? [];
  const [then, now, fresh] = [picturesIn(folder), picturesIn(measured), readCampaign(measured)];
  if (!manifest.pictures) return [failure("manifest.json", "it lists no pictures to check")];
  return manifest.pictures.flatMap(({ name, sha256 }) => {
    const found =
      now.find((picture) => picture.sha256 === sha256 && picture.image === name) ??
      now.find((picture) => picture.sha256 === sha256);
    if (!found) {
      const isOther = now.some(({ image }) => image === name);
      return failure(
        name,
        isOther ? "this is not the picture that the manifest lists" : "the picture is missing, or cannot be measured",
      );
    }
    const id = then.find(({ image }) => image === name)?.exposure;
    const [exposure, again] = [
      campaign.exposures.find((each) => each.id === id),
      fresh.exposures.find((each) => each.id === found.exposure),
    ];
    if (!exposure || !again) return failure(name, "the campaign has no exposure for this picture", "warning");
    return compareExposure(name, [campaign, fresh], [exposure, again]);
  });
}
