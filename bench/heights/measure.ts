import { type Almanac, type Campaign, reduce, rowsOf, type Tables } from "../../loaders/index.js";
import { mean, rms } from "../../loaders/maths/averages.js";
import { RAD_PER_DEG } from "../../loaders/maths/units.js";
import { add, angleBetweenRad, fromDegrees } from "../../loaders/maths/vector.js";
import { Random } from "../../loaders/simulate/random.js";

export interface HeightFigures {
  craters: number;
  rmsKm: number;
  meanKm: number;
  rmsSigmaKm: number;
  /** The share of heights inside their 95 % interval. */
  inside: number;
  shareMeasured: number;
  /** How far heights move, rms, if every listed radius is given a random error of 1 km. */
  movedKm: number;
  seconds: number;
  tables: Tables;
}

/** Nearer the disc's centre a picture says little of height. */
const NEAREST_DEG = 30;

function heightsOf({
  catalogue,
  exposures,
}: Tables): Map<string, { radiusKm: number; sigmaKm: number; share: number }> {
  const centre = rowsOf(exposures)
    .map((row) => fromDegrees(row.libration_lon_deg ?? 0, row.libration_lat_deg ?? 0))
    .reduce(add);
  const outer = rowsOf(catalogue)
    .filter(({ solution, status }) => solution === "joint" && status === "solved")
    .filter(
      (row) =>
        angleBetweenRad(centre, fromDegrees(row.approximate_lon_deg, row.approximate_lat_deg)) >
        NEAREST_DEG * RAD_PER_DEG,
    );
  return new Map(
    outer.map((row) => [
      row.id,
      { radiusKm: row.radius_km ?? NaN, sigmaKm: row.sigma_height_km ?? NaN, share: row.height_share_measured ?? NaN },
    ]),
  );
}

/** Of a campaign that `measure` wrote, whose listed radii are the terrain's. `control.heights: broad` keeps them from the solution. */
export function measureHeights(campaign: Campaign, almanac: Almanac): HeightFigures {
  const started = process.cpuUsage();
  const { tables } = reduce(campaign, almanac);
  const seconds = process.cpuUsage(started).user / 1e6;
  const terrainKm = new Map(campaign.craters.map(({ id, radiusKm }) => [id, radiusKm]));
  const heights = [...heightsOf(tables)].map(([id, height]) => ({
    id,
    ...height,
    errorKm: height.radiusKm - (terrainKm.get(id) ?? NaN),
  }));

  const random = new Random(1, "radii");
  const craters = campaign.craters.map((crater) => ({ ...crater, radiusKm: crater.radiusKm + random.normal() }));
  const moved = heightsOf(reduce({ ...campaign, craters }, almanac).tables);
  return {
    craters: heights.length,
    rmsKm: rms(heights.map(({ errorKm }) => errorKm)),
    meanKm: mean(heights.map(({ errorKm }) => errorKm)),
    rmsSigmaKm: rms(heights.map(({ sigmaKm }) => sigmaKm)),
    inside: mean(heights.map(({ errorKm, sigmaKm }) => Number(Math.abs(errorKm) < 1.96 * sigmaKm))),
    shareMeasured: mean(heights.map(({ share }) => share)),
    movedKm: rms(
      heights.flatMap(({ id, radiusKm }) => (moved.has(id) ? [(moved.get(id)?.radiusKm ?? NaN) - radiusKm] : [])),
    ),
    seconds,
    tables,
  };
}
