import { type Zippable, zipSync } from "fflate";
import { placeInputs } from "./placed-inputs.js";
import { bytesOfInput, portableCampaign } from "./portable-campaign.js";
import type { ReducedCampaign } from "./reduced-campaign.js";

/** A zip holds local time, so a local date gives the same bytes in every zone. */
const FIXED_DATE = new Date(1980, 0, 2, 12);
/** Kernels and workbooks hardly shrink. */
const STORED = /\.(bsp|bpc|xlsx)$/i;

/** The files that the reduction read, as a zip that reduces on any machine. The same campaign gives the same bytes. */
export function campaignArchive({ folder, inputs }: Pick<ReducedCampaign, "folder" | "inputs">): Uint8Array {
  const { settingsFile, rewritten, files } = portableCampaign(folder, placeInputs(folder, inputs));
  const entries: Zippable = {};
  for (const file of files) {
    const bytes = (file === settingsFile && rewritten) || bytesOfInput(file);
    entries[file.name] = [bytes, { level: STORED.test(file.name) ? 0 : 3 }];
  }
  return zipSync(entries, { mtime: FIXED_DATE });
}
