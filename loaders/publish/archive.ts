import { type Zippable, zipSync } from "fflate";
import { RECORD_NAME } from "../measure/record.js";
import { publishedViews, readMeasuredRecord } from "./measured.js";
import { placeInputs } from "./placed-inputs.js";
import { bytesOfInput, portableCampaign } from "./portable-campaign.js";
import type { ReducedCampaign } from "./reduced-campaign.js";

/** A zip holds local time, so a local date gives the same bytes in every zone. */
const FIXED_DATE = new Date(1980, 0, 2, 12);
/** Kernels and workbooks hardly shrink. */
const STORED = /\.(bsp|bpc|xlsx)$/i;

/**
 * The files that the reduction read, and what the report needs of measured pictures, as a zip that reduces on any machine.
 * The same campaign gives the same bytes.
 */
export function campaignArchive(result: Pick<ReducedCampaign, "folder" | "inputs" | "campaign">): Uint8Array {
  const { folder, inputs } = result;
  const { settingsFile, rewritten, files } = portableCampaign(folder, placeInputs(folder, inputs));
  const entries: Zippable = {};
  for (const file of files) {
    const bytes = (file === settingsFile && rewritten) || bytesOfInput(file);
    entries[file.name] = [bytes, { level: STORED.test(file.name) ? 0 : 3 }];
  }
  const { record } = readMeasuredRecord(folder);
  if (record) entries[RECORD_NAME] = Buffer.from(`${JSON.stringify(record, null, 2)}\n`);
  for (const { place, bytes } of publishedViews(result, record)) entries[place.file] = [bytes, { level: 0 }];
  return zipSync(entries, { mtime: FIXED_DATE });
}
