// Plants false relief in the terrain, measures the pictures again, and finds how much of it reaches the heights.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sharp from "sharp";
import { measure, type MeasureOptions, reduceFolder, rowsOf, type Tables } from "../../loaders/index.js";
import { mean, sum } from "../../loaders/maths/averages.js";
import { RAD_PER_DEG } from "../../loaders/maths/units.js";
import { add, angleBetweenRad, fromDegrees, type Vec3 } from "../../loaders/maths/vector.js";
import { gridHeightKm } from "../../loaders/reference/elevation-grid.js";
import { loadTerrain, shippedTerrain } from "../../loaders/reference/terrain.js";
import { fitShape } from "./shape.js";

/** The false relief is the Moon's own, mirrored north to south, times this. */
const STRENGTH = 0.3;
const NEAREST_DEG = 30;
/** The PNG's value for a height of 0. Its unit is the terrain's. */
const PNG_ZERO = 1000;

export interface Leak {
  craters: number;
  /** The slope of the heights' change against the false relief at each crater. */
  slope: number;
  /** The same with the best surface of degree 2 taken out of both, which control takes from the terrain by design. */
  slopeWithoutShape: number;
  /** The mean `height_share_measured`, to be compared with 1 less a slope. */
  stated: number;
}

interface Change {
  up: Vec3;
  plantedKm: number;
  changeKm: number;
  share: number;
}

async function writePlantedTerrain(path: string): Promise<void> {
  const { columns, rows, heights } = loadTerrain(32);
  const values = new Uint16Array(heights.length);
  for (let row = 0; row < rows; row++) {
    const [own, mirrored] = [row * columns, (rows - 1 - row) * columns];
    for (let column = 0; column < columns; column++)
      values[own + column] = Math.max(
        1,
        Math.round(PNG_ZERO + heights[own + column] + STRENGTH * heights[mirrored + column]),
      );
  }
  await sharp(values, { raw: { width: columns, height: rows, channels: 1 } })
    .toColourspace("grey16")
    .png({ compressionLevel: 0 })
    .toFile(path);
}

function slopeOf(xs: readonly number[], ys: readonly number[]): number {
  const middle = mean(xs);
  return sum(xs.map((x, i) => (x - middle) * ys[i])) / sum(xs.map((x) => (x - middle) ** 2));
}

function leakOf(changes: readonly Change[]): Leak {
  const ups = changes.map(({ up }) => up);
  const both = [changes.map(({ plantedKm }) => plantedKm), changes.map(({ changeKm }) => changeKm)];
  const [planted, changed] = both.map((heightsKm) => {
    const shapeKm = fitShape(ups, heightsKm);
    return heightsKm.map((heightKm, i) => heightKm - shapeKm(ups[i]));
  });
  return {
    craters: changes.length,
    slope: slopeOf(both[0], both[1]),
    slopeWithoutShape: slopeOf(planted, changed),
    stated: mean(changes.map(({ share }) => share)),
  };
}

function changesOf(before: Tables, after: Tables): Change[] {
  const [first, second] = [before, after].map(({ catalogue }) =>
    rowsOf(catalogue).filter(({ solution, status }) => solution === "joint" && status === "solved"),
  );
  const afterKm = new Map(second.map(({ id, height_km }) => [id, Number(height_km)]));
  const terrain = shippedTerrain();
  return first
    .filter(({ id }) => afterKm.has(id))
    .map(({ id, approximate_lon_deg: lonDeg, approximate_lat_deg: latDeg, height_km, height_share_measured }) => ({
      up: fromDegrees(lonDeg, latDeg),
      plantedKm: STRENGTH * gridHeightKm(terrain, lonDeg, -latDeg),
      changeKm: Number(afterKm.get(id)) - Number(height_km),
      share: Number(height_share_measured),
    }));
}

/** Over all solved craters, and over those more than 30° from the disc's centre. */
export async function falseRelief(
  pictures: readonly string[],
  options: Omit<MeasureOptions, "out" | "terrain"> = {},
): Promise<{ all: Leak; outer: Leak }> {
  const work = mkdtempSync(join(tmpdir(), "selenet-bench-"));
  const tablesOf = async (name: string, terrain?: string): Promise<Tables> => {
    await measure([...pictures], { ...options, terrain, out: join(work, name) });
    return reduceFolder(join(work, name)).reduction.tables;
  };
  try {
    await writePlantedTerrain(join(work, "planted.png"));
    const before = await tablesOf("before");
    const changes = changesOf(before, await tablesOf("after", join(work, "planted.png")));
    const centre = rowsOf(before.exposures)
      .map((row) => fromDegrees(row.libration_lon_deg ?? 0, row.libration_lat_deg ?? 0))
      .reduce(add);
    const outer = changes.filter(({ up }) => angleBetweenRad(centre, up) > NEAREST_DEG * RAD_PER_DEG);
    return { all: leakOf(changes), outer: leakOf(outer) };
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
