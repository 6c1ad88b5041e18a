// Release 0.2.0's `measure` matched the terrain, and wrote no column to say so.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { GAZETTEER_NAME, SHIPPED_TERRAIN_NAME } from "./basis.js";
import type { Folder } from "./folder.js";
import type { CampaignTables } from "./tables.js";
import { type Settings, TERRAIN } from "./types.js";

const FIRST_LINE = "# Written by selenet measure.";

/** The numbers do not depend on the record, so one that is missing or damaged is no error. */
function recordedExposures({ path }: Folder): Set<string> | null {
  try {
    const { version, pictures } = JSON.parse(readFileSync(join(path, "measured.json"), "utf8"));
    return /^0\.2\./.test(version) ? new Set(pictures.map(({ exposure }: { exposure: string }) => exposure)) : null;
  } catch {
    return null;
  }
}

/**
 * Marks the rows that that release matched, known by its record or by the first line of its campaign.yaml, and gives
 * what it matched them with. A table that has `measured_by` speaks for itself; one that lost the column is known by `patch_radius_px`.
 */
export function markEarlierMatches(
  folder: Folder,
  settings: Settings,
  { log, starPlates, lunarPlates }: CampaignTables,
): Settings["measuredWith"] {
  const recorded = recordedExposures(folder);
  const isItsYaml = !settings.measuredWith && readFileSync(folder.settingsPath, "utf8").includes(FIRST_LINE);
  const isEarlier = recorded !== null || isItsYaml;
  const isMatched = (log?.exposures ?? []).map(
    ({ id, image, patchRadiusPx }) =>
      patchRadiusPx !== undefined || (isEarlier && image !== undefined) || recorded?.has(id),
  );
  if (!isMatched.includes(true)) return undefined;
  let any = false;
  for (const rows of [starPlates?.craters, lunarPlates?.craters]) {
    if (!rows || rows.methods.method) continue;
    // Every row that it wrote has a sigma of its own; one that the user added need not.
    const method = Uint8Array.from({ length: rows.count }, (_, at) =>
      isMatched[rows.exposure[at]] && rows.sigmaMm?.[at] !== 0 ? TERRAIN : 0,
    );
    rows.methods = { method };
    any ||= method.includes(TERRAIN);
  }
  return any && isEarlier ? { craters: [GAZETTEER_NAME], terrain: [SHIPPED_TERRAIN_NAME] } : undefined;
}
