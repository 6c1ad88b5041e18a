import { existsSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { Reading } from "../campaign/reading.js";
import type { InputFile, Settings } from "../campaign/types.js";
import type { Reference } from "./compare.js";
import type { ElevationGrid } from "../reference/elevation-grid.js";
import { inputError, type Problem } from "../problems.js";
import { readCataloguePoints } from "./catalogue-file.js";
import { parseLola } from "../reference/lola.js";
import { parsePdsLabel } from "../reference/pds-label.js";
import { shippedTerrain, terrainPath } from "../reference/terrain.js";

/** The most that Node reads at once. LDEM_128 just fits. */
const MAX_GRID_BYTES = 2 ** 31 - 1;
const MAX_LABEL_BYTES = 1e6;

/** `path` is the image or its PDS label; the other is looked for beside it. */
function readGrid(path: string, reading: Reading): ElevationGrid {
  const stem = path.slice(0, path.length - extname(path).length);
  const isLabel = extname(path).toLowerCase() === ".lbl";
  const labelPath = isLabel ? path : [`${stem}.lbl`, `${stem}.LBL`].find(existsSync);
  const label = labelPath ? parsePdsLabel(reading.bytesOf(labelPath, MAX_LABEL_BYTES).toString("latin1")) : null;
  const named = label?.get("^IMAGE")?.replace(/^.*[\\/]/, "");
  const beside = [`${stem}.img`, `${stem}.IMG`, ...(named ? [join(dirname(path), named)] : [])];
  const imagePath = isLabel ? beside.find(existsSync) : path;
  if (!imagePath)
    throw inputError("reference", "the label's .img file is not beside it", { file: reading.nameOf(path) });
  return parseLola(reading.bytesOf(imagePath, MAX_GRID_BYTES), label, reading.nameOf(imagePath));
}

/** Reads what a campaign is to be compared with. With `folder`, files are named relative to it. Throws InputError. */
export function loadReferences(
  settings: Pick<Settings, "references">,
  folder: string | null = null,
): { references: Reference[]; inputs: InputFile[]; problems: Problem[] } {
  const reading = new Reading(folder);
  const references = reading.strictly(() =>
    settings.references.map((setting): Reference => {
      const { name, path } = setting;
      if (setting.kind === "lola" && path === terrainPath(32)) {
        // Read here too, so that the manifest records which terrain it was.
        reading.bytesOf(path, MAX_GRID_BYTES, basename(path));
        return { kind: "lola", name, grid: shippedTerrain(32), shipped: true };
      }
      return setting.kind === "lola"
        ? { kind: "lola", name, grid: readGrid(path, reading) }
        : { kind: "catalogue", name, frame: setting.frame, points: readCataloguePoints(path, setting.frame, reading) };
    }),
  );
  return { references, inputs: reading.inputs, problems: reading.problems };
}
