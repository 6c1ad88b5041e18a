import { mean, rms } from "../../maths/averages.js";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import { loadTerrain, TERRAIN_UNIT_KM } from "../terrain.js";
import type { HeightRaster } from "./raster.js";
import { COLUMNS, FINEST_LEVEL, type Resampled } from "./resample.js";

/** How a raster's values become heights over 1737.4 km, and how they then compare with the shipped terrain. */
export interface Meaning {
  unitKm: number;
  zeroKm: number;
  words: string;
  /** Of the heights less the shipped ones. The rms is about the mean. */
  meanKm: number;
  rmsKm: number;
  /** The rms of the shipped heights themselves about their mean, over the same ground. */
  reliefKm: number;
}

/** The pixels that have a value, or some 100,000 of them, evenly spread. */
function probesOf({ values }: Resampled, count: number): number[] {
  const probes: number[] = [];
  const every = Math.ceil(count / 100_000);
  for (let at = 0, seen = 0; at < values.length; at++)
    if (!Number.isNaN(values[at]) && seen++ % every === 0) probes.push(at);
  return probes;
}

function meanAndRms(values: readonly number[]): [number, number] {
  const middle = mean(values);
  return [middle, rms(values.map((value) => value - middle))];
}

/**
 * Files seldom state a unit, and never whether they hold heights or radii. The readings differ a thousandfold, so the
 * one nearest to the shipped terrain is taken. `count` pixels have a value.
 */
export function meaningOf({ unitKm: stated, sphereKm }: HeightRaster, resampled: Resampled, count: number): Meaning {
  const probes = probesOf(resampled, count);
  const { heights } = loadTerrain(FINEST_LEVEL);
  const shippedKm = probes.map((at) => heights[resampled.top * COLUMNS + at] * TERRAIN_UNIT_KM);
  const reliefKm = meanAndRms(shippedKm)[1];
  const meanings = (stated ? [stated] : [0.001, 1]).flatMap((unitKm) =>
    [sphereKm, 0].map((fromKm): Meaning => {
      const zeroKm = fromKm - MOON_RADIUS_KM;
      const [meanKm, rmsKm] = meanAndRms(probes.map((at, i) => zeroKm + unitKm * resampled.values[at] - shippedKm[i]));
      const unit = unitKm === 1 ? "kilometres" : "metres";
      const words = fromKm
        ? `heights in ${unit} over a sphere of ${Number(sphereKm.toFixed(3))} km`
        : `radii in ${unit}`;
      return { unitKm, zeroKm, words, meanKm, rmsKm, reliefKm };
    }),
  );
  const missKm = ({ meanKm, rmsKm }: Meaning): number => Math.hypot(meanKm, rmsKm);
  return meanings.reduce((best, each) => (missKm(each) < missKm(best) ? each : best));
}
