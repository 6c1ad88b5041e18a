import type { Correlogram } from "./correlogram.js";
import type { Correlation } from "./neighbour-covariance.js";

/** The correlation at a distance that is left of exp(−distance / reach) once a cubic is fitted over the disc. */
function leftByCubic(distance: number, reach: number): number {
  // Ten terms take the share of the variance that ten patches of this reach have of the disc, and over half a radius.
  const taken = 1 - 1 / Math.sqrt(1 + 30 * reach * reach);
  return Math.exp(-distance / reach) - taken * Math.exp(-((distance / 0.5) ** 2));
}

/** Of residuals about a cubic. */
export function correlationOf({ pairs, products, points, squares }: Correlogram): Correlation {
  const rings = Array.from(pairs, (count, level) => {
    const own = count - (pairs[level + 1] ?? 0);
    const correlation = (products[level] - (products[level + 1] ?? 0)) / own / (squares / points);
    // Pairs that share a square but none of its quarters stand 0.6 of its side apart. Many pairs are still few squares.
    return { distance: 0.6 * 2 ** -level, correlation, weight: level > 0 && own > 0 ? 1 / (1 / own + 0.03 ** 2) : 0 };
  }).filter(({ weight }) => weight > 0);
  let best = { share: 0, reach: 0, gain: -Infinity };
  for (let reach = 1 / 128; reach <= 0.3; reach *= 2 ** 0.125) {
    let [normal, right] = [0, 0];
    for (const { distance, correlation, weight } of rings) {
      const model = leftByCubic(distance, reach) / leftByCubic(0, reach);
      normal += weight * model * model;
      right += weight * model * correlation;
    }
    const share = Math.max(0, Math.min(1, right / normal));
    const gain = share * (2 * right - share * normal);
    if (gain > best.gain) best = { share, reach, gain };
  }
  const shared = best.share / leftByCubic(0, best.reach);
  return { share: shared / (shared + 1 - best.share), reach: best.reach };
}
