import { from } from "arquero";
import type { Problem } from "../problems.js";
import { publishedViews, readMeasuredRecord } from "../publish/measured.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import type { RowOf } from "../schema/declare.js";
import { rowsOf, type Table, tableOf } from "../schema/table.js";
import { PICTURE_VIEWS } from "./tables.js";

export interface Pictures {
  table: Table<typeof PICTURE_VIEWS>;
  /** Those under pictures/, by address. */
  files: Map<string, Uint8Array>;
  /** Whether the campaign was measured from pictures, shown or not. */
  measured: boolean;
  problems: Problem[];
}

/** The copies that `measure` left of the pictures that are still exposures of the campaign. */
export function picturesOf(result: ReducedCampaign): Pictures {
  const { record, problems } = readMeasuredRecord(result.folder);
  const files = new Map<string, Uint8Array>();
  const views = publishedViews(result, record, problems).map(({ exposure, view, bytes, place }, index) => {
    // By number, since a picture's own name could be anything.
    const file = `pictures/${Math.floor(index / 3) + 1}-${view}.jpg`;
    files.set(file, bytes);
    const { width, height, x0Px, y0Px, stepPx } = place;
    return { exposure, view, file, width, height, x0_px: x0Px, y0_px: y0Px, step_px: stepPx };
  });
  const times = from(rowsOf(result.reduction.tables.exposures), ["exposure", "tt_mjd"]);
  const rows = views.length ? from(views).join(times, "exposure").orderby("tt_mjd", "exposure", "view").objects() : [];
  const table = tableOf(PICTURE_VIEWS, rows as RowOf<typeof PICTURE_VIEWS>[]);
  return { table, files, measured: record !== null, problems };
}
