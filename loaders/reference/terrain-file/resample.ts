import { TERRAIN_REACH_DEG } from "../terrain.js";
import type { HeightRaster } from "./raster.js";

export const FINEST_LEVEL = 32;
export const [COLUMNS, ROWS] = [2 * TERRAIN_REACH_DEG * FINEST_LEVEL, 180 * FINEST_LEVEL];

/** A raster's values on the finest level's pixels, from its row `top` on. */
export interface Resampled {
  top: number;
  /** Whole rows. NaN where the raster covers under half of a pixel. */
  values: Float32Array;
  /** Of the values that went into them. */
  least: number;
  most: number;
}

/** Programs mark gaps with these and do not always say so. No lunar height in metres is one of them. */
const USUAL_GAPS = [-9999, -32767, -32768, -99999];
const LARGEST_SAMPLE = 1e30;

type Share = [pixel: number, weight: number];

/**
 * The pixels along one axis under a box about `centre`, in pixels. The box is as wide as the wider of the old pixel and
 * the new, so it gives the mean by area of a finer raster, and linear interpolation of a coarser.
 */
function sharesOf(centre: number, newPixel: number, count: number): Share[] {
  const width = Math.max(1, newPixel);
  const [from, to] = [centre - width / 2, centre + width / 2];
  const shares: Share[] = [];
  for (let pixel = Math.max(0, Math.floor(from)); pixel < Math.min(count, to); pixel++) {
    const weight = (Math.min(to, pixel + 1) - Math.max(from, pixel)) / width;
    if (weight > 1e-6) shares.push([pixel, weight]);
  }
  return shares;
}

/** For each old pixel of a row that counts, in flat arrays: its column, the new column, and its weight in that. */
function columnShares(raster: HeightRaster): { from: Int32Array; to: Int32Array; weights: Float64Array } {
  const { cornerLonDeg, stepLonDeg, columns } = raster;
  const all = Array.from({ length: COLUMNS }, (_, column) =>
    [-360, 0, 360].flatMap((turnDeg) => {
      const lonDeg = (column + 0.5) / FINEST_LEVEL - TERRAIN_REACH_DEG + turnDeg;
      const shares = sharesOf((lonDeg - cornerLonDeg) / stepLonDeg, 1 / FINEST_LEVEL / Math.abs(stepLonDeg), columns);
      return shares.map(([from, weight]) => ({ from, to: column, weight }));
    }),
  ).flat();
  return {
    from: Int32Array.from(all, ({ from }) => from),
    to: Int32Array.from(all, ({ to }) => to),
    weights: Float64Array.from(all, ({ weight }) => weight),
  };
}

/** Reads a block of rows at a time, so that a raster need not fit in memory. */
export async function resample(raster: HeightRaster): Promise<Resampled> {
  const { columns, rows, cornerLatDeg, stepLatDeg, blockRows, scale, offset, noData } = raster;
  const { from, to, weights } = columnShares(raster);
  const rowShares = Array.from({ length: from.length > 0 ? ROWS : 0 }, (_, row) => {
    const latDeg = 90 - (row + 0.5) / FINEST_LEVEL;
    return sharesOf((latDeg - cornerLatDeg) / stepLatDeg, 1 / FINEST_LEVEL / Math.abs(stepLatDeg), rows);
  });
  const [top, bottom] = [rowShares.findIndex((row) => row.length), rowShares.findLastIndex((row) => row.length)];
  const values = new Float32Array(top < 0 ? 0 : (bottom + 1 - top) * COLUMNS).fill(NaN);
  const result = { top, values, least: Infinity, most: -Infinity };
  const [sums, covered] = [new Float64Array(COLUMNS), new Float64Array(COLUMNS)];

  function addRow(samples: ArrayLike<number>, start: number, share: number): void {
    let { least, most } = result;
    for (let k = 0; k < from.length; k++) {
      const sample = samples[start + from[k]];
      if (sample === noData || !(Math.abs(sample) < LARGEST_SAMPLE)) continue;
      if (sample <= USUAL_GAPS[0] && scale === 1 && USUAL_GAPS.includes(sample)) continue;
      const value = offset + scale * sample;
      sums[to[k]] += share * weights[k] * value;
      covered[to[k]] += share * weights[k];
      if (value < least) least = value;
      if (value > most) most = value;
    }
    Object.assign(result, { least, most });
  }

  const blocks = new Map<number, ArrayLike<number>>();
  for (let row = top; top >= 0 && row <= bottom; row++) {
    for (const [oldRow, share] of rowShares[row]) {
      const first = oldRow - (oldRow % blockRows);
      const samples = blocks.get(first) ?? (await raster.samples(first, Math.min(blockRows, rows - first)));
      for (const kept of blocks.keys()) if (Math.abs(kept - first) > blockRows) blocks.delete(kept);
      blocks.set(first, samples);
      addRow(samples, (oldRow - first) * columns, share);
    }
    const start = (row - top) * COLUMNS;
    for (let column = 0; column < COLUMNS; column++)
      if (covered[column] >= 0.5) values[start + column] = sums[column] / covered[column];
    sums.fill(0);
    covered.fill(0);
  }
  return result;
}
