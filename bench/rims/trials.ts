import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { csvFormatRows } from "d3-dsv";
import { type MeasureOptions, readCampaign } from "../../loaders/index.js";
import { mean, median, rms } from "../../loaders/maths/averages.js";
import { MOON_RADIUS_KM, RAD_PER_DEG } from "../../loaders/maths/units.js";
import { addScaled, localAxes, toSpherical } from "../../loaders/maths/vector.js";
import { roughGeometry } from "../../loaders/measure/add/equipment.js";
import { cratersOnTerrain, pointOfCrater } from "../../loaders/measure/gazetteer.js";
import { trimmedFit } from "../../loaders/measure/register/polynomial.js";
import { Random } from "../../loaders/simulate/random.js";
import type { Vec2 } from "../../loaders/sky/tangent-plane.js";
import { measured, scratchFolder } from "../pictures/measured.js";

export type Measured = Awaited<ReturnType<typeof measured>>;

/** One picture's rims against the gazetteer: places about a cubic, at the terrain's mean height round each rim, and diameters. */
export function againstGazetteer({ out, rows, pictures: [{ kmPerPx }] }: Measured): Record<string, number> {
  const campaign = readCampaign(out);
  const geometry = roughGeometry(campaign, campaign.exposures[0]);
  const byId = new Map(campaign.craters.map((crater) => [crater.id, crater]));
  const pairs = rows("crater").flatMap((row) => {
    const crater = byId.get(row.id);
    return crater ? { row, crater } : [];
  });
  const perRad = geometry.view.distanceKm / MOON_RADIUS_KM;
  const fit = trimmedFit(
    geometry
      .standardsOf(pairs.map(({ crater }) => pointOfCrater(crater)))
      .map(([x, y]): Vec2 => [perRad * x, perRad * y]),
    pairs.map(({ row }): Vec2 => [Number(row.x_px), Number(row.y_px)]),
    3,
  );
  if (!fit) throw new Error("Too few rims for a cubic");
  const missesKm = fit.misses.map((missPx) => (kmPerPx * missPx) / Math.SQRT2);
  const sizes = pairs.map(({ row, crater: { diameterKm } }) => ({
    ratio: Number(row.diameter_km) / Number(diameterKm),
    inside: Math.abs(Number(row.diameter_km) - Number(diameterKm)) < 1.96 * Number(row.sigma_diameter_km),
  }));
  return {
    kmPerPx,
    craters: pairs.length,
    scatterKm: rms(missesKm),
    kept: fit.kept.filter(Boolean).length,
    keptScatterKm: rms(missesKm.filter((_, i) => fit.kept[i])),
    statedKm: kmPerPx * rms(pairs.map(({ row }) => Number(row.sigma_px))),
    diameterRatio: median(sizes.map(({ ratio }) => ratio)),
    diameterMiss: median(sizes.map(({ ratio }) => Math.abs(ratio - 1))),
    diametersInside: mean(sizes.map(({ inside }) => Number(inside))),
  };
}

/** The gazetteer with every place `byKm` wrong, each in a direction of its own. */
function misplacedList(byKm: number): string {
  const random = new Random(1, "misplaced");
  const rows = cratersOnTerrain().map((crater) => {
    const [pointKm, angle] = [pointOfCrater(crater), 2 * Math.PI * random.next()];
    const [east, north] = localAxes(pointKm);
    const { lonRad, latRad } = toSpherical(
      addScaled(addScaled(pointKm, east, byKm * Math.cos(angle)), north, byKm * Math.sin(angle)),
    );
    const place = [lonRad, latRad].map((rad) => (rad / RAD_PER_DEG).toFixed(4));
    return [crater.id, crater.name ?? "", ...place, String(crater.diameterKm ?? "")];
  });
  const path = join(scratchFolder(), "misplaced.csv");
  writeFileSync(path, csvFormatRows([["id", "name", "lon_deg", "lat_deg", "diameter_km"], ...rows]));
  return path;
}

/** How far the measured pixels move when every listed place is 2 km wrong, and the share of craters that are still found. */
export async function underMisplacedList(
  path: string,
  options: Omit<MeasureOptions, "out">,
  before: Measured,
): Promise<{ foundAgain: number; medianKm: number; percentile95Km: number }> {
  const after = await measured(path, { ...options, craters: [misplacedList(2)] });
  const byId = new Map(after.rows("crater").map((row) => [row.id, row]));
  const movesKm = before
    .rows("crater")
    .flatMap(({ id, x_px, y_px }) => {
      const moved = byId.get(id);
      return moved ? Math.hypot(Number(moved.x_px) - Number(x_px), Number(moved.y_px) - Number(y_px)) : [];
    })
    .map((px) => px * before.pictures[0].kmPerPx)
    .sort((a, b) => a - b);
  return {
    foundAgain: movesKm.length / before.rows("crater").length,
    medianKm: median(movesKm),
    percentile95Km: movesKm[Math.floor(0.95 * movesKm.length)],
  };
}
