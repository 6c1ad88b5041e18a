import { blankLike, type Plane } from "./plane.js";

function gaussianTaps(sigmaPx: number): Float32Array {
  const half = new Float32Array(Math.ceil(2.8 * sigmaPx) + 1).map((_, k) => Math.exp(-0.5 * (k / sigmaPx) ** 2));
  const total = 2 * half.reduce((sum, tap) => sum + tap, 0) - half[0];
  return half.map((tap) => tap / total);
}

/** out += tap × (a + b): the one loop that every blur runs. */
function addPair(
  out: Float32Array,
  to: number,
  from: Float32Array,
  a: number,
  b: number,
  n: number,
  tap: number,
): void {
  for (let i = 0; i < n; i++) out[to + i] += tap * (from[a + i] + from[b + i]);
}

/** A Gaussian blur. The edges are continued outwards. */
export function blurred(plane: Plane, sigmaPx: number): Plane {
  if (sigmaPx < 0.3) return plane;
  const { width, height, values } = plane;
  const taps = gaussianTaps(sigmaPx);
  const reach = taps.length - 1;
  const result = blankLike(plane);
  const line = new Float32Array(width + 2 * reach);
  for (let y = 0; y < height; y++) {
    line.fill(0);
    for (let k = 0; k <= reach; k++) {
      const [above, below] = [Math.max(0, y - k) * width, Math.min(height - 1, y + k) * width];
      addPair(line, reach, values, above, below, width, k ? taps[k] : taps[0] / 2);
    }
    line.fill(line[reach], 0, reach).fill(line[reach + width - 1], reach + width);
    for (let k = 0; k <= reach; k++) {
      addPair(result.values, y * width, line, reach - k, reach + k, width, k ? taps[k] : taps[0] / 2);
    }
  }
  return result;
}

/** The weighted mean about each pixel, over a Gaussian. A wide one is worked out on a coarser grid. */
export function localMean(plane: Plane, weights: Plane, sigmaPx: number): Plane {
  const { width, height, values } = plane;
  const bin = Math.max(1, Math.floor(sigmaPx / 1.5));
  const coarse = { width: Math.ceil(width / bin) + 2, height: Math.ceil(height / bin) + 2 };
  const [sums, totals] = [blankLike(coarse), blankLike(coarse)];
  const columnOf = Int32Array.from({ length: width }, (_, x) => Math.floor(x / bin) + 1);
  for (let y = 0; y < height; y++) {
    const start = (Math.floor(y / bin) + 1) * coarse.width;
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const weight = weights.values[at];
      if (weight === 0) continue;
      sums.values[start + columnOf[x]] += weight * values[at];
      totals.values[start + columnOf[x]] += weight;
    }
  }
  // Binning and interpolating blur too.
  const rest = Math.sqrt((sigmaPx / bin) ** 2 - (bin > 1 ? 0.25 : 0));
  const [means, total] = [blurred(sums, rest).values, blurred(totals, rest).values];
  for (let i = 0; i < means.length; i++) means[i] /= total[i] + 1e-12;

  const result = blankLike(plane);
  const line = new Float32Array(coarse.width);
  const across = Float32Array.from({ length: width }, (_, x) => (x + 0.5) / bin + 0.5);
  for (let y = 0; y < height; y++) {
    const down = (y + 0.5) / bin + 0.5;
    const start = Math.floor(down) * coarse.width;
    const part = down - Math.floor(down);
    for (let i = 0; i < coarse.width; i++) {
      line[i] = means[start + i] + (part ? (means[start + coarse.width + i] - means[start + i]) * part : 0);
    }
    for (let x = 0; x < width; x++) {
      const left = across[x] | 0;
      result.values[y * width + x] = line[left] + (line[left + 1] - line[left]) * (across[x] - left);
    }
  }
  return result;
}
