import type { Vec2 } from "../../sky/tangent-plane.js";
import type { Disc } from "../register/disc.js";
import type { Spot } from "./detect.js";

/** Indices of a listed star and of the spot that it is. */
export type Pairing = readonly [star: number, spot: number];

const MOST_STARS = 120;
const MOST_SPOTS = 150;
/** The chance that a field of unrelated spots is taken for the listed stars. */
const FALSE_ALARM = 1e-4;
const LEAST_PAIRS = 4;

/** The Moon gives scale and turn to a part in some hundreds, and a lens bends the far field. */
export function tolerancePx([x, y]: Vec2, moon: Disc): number {
  const radii = Math.hypot(x - moon.xPx, y - moon.yPx) / moon.radiusPx;
  return 2.5 + moon.radiusPx * radii * (0.004 + 0.0002 * radii);
}

/** The chance of `count` or more, where `mean` are expected. */
function poissonTail(count: number, mean: number): number {
  let term = Math.exp(-mean);
  let tail = 0;
  for (let k = 1; k < count + 50; k++) {
    term *= mean / k;
    if (k >= count) tail += term;
  }
  return count > mean ? tail : 1;
}

/**
 * Pairs listed stars with spots. `expected` is where the Moon's own map puts each star, brightest first; a wrong clock
 * or site moves them all by one shift, of at most `reachPx`. Each pair is tried as that shift, and the shift is taken
 * whose other pairs chance could least explain.
 */
export function identifyStars(
  expected: readonly Vec2[],
  allSpots: readonly Spot[],
  moon: Disc,
  frame: { width: number; height: number },
  reachPx: number,
): Pairing[] {
  const isInFrame = (x: number, y: number): boolean => x >= 0 && y >= 0 && x < frame.width && y < frame.height;
  const stars = expected.map((at, index) => ({ x: at[0], y: at[1], index, tolerance: tolerancePx(at, moon) }));
  // The stars near the Moon are the surest, and those that the frame holds as it stands are the likeliest.
  const surest = stars.filter(({ tolerance }) => tolerance < 0.08 * moon.radiusPx + 2.5);
  const chosen = [true, false].flatMap((inside) =>
    surest.filter(({ x, y }) => isInFrame(x, y) === inside).slice(0, inside ? MOST_STARS / 2 : MOST_STARS),
  );
  const spots = allSpots.slice(0, Math.min(MOST_SPOTS, 20 + 3 * chosen.length));
  const density = spots.length / (frame.width * frame.height);

  // Every shift that takes a star to a spot, in order of x so that like ones lie together.
  const shifts = chosen
    .flatMap((star) => spots.map(({ xPx, yPx }, spot) => ({ dx: xPx - star.x, dy: yPx - star.y, star, spot })))
    .filter(({ dx, dy }) => Math.hypot(dx, dy) < reachPx)
    .sort((a, b) => a.dx - b.dx);
  const widest = Math.max(0, ...chosen.map(({ tolerance }) => tolerance));
  let [best, leastChance] = [[] as Pairing[], FALSE_ALARM / shifts.length];
  let from = 0;
  for (const { dx, dy } of shifts) {
    while (shifts[from].dx < dx - widest) from++;
    const pairs: Pairing[] = [];
    for (let k = from; k < shifts.length && shifts[k].dx < dx + widest; k++) {
      const { star, spot } = shifts[k];
      if (Math.hypot(shifts[k].dx - dx, shifts[k].dy - dy) > star.tolerance) continue;
      if (!pairs.some((pair) => pair[0] === star.index || pair[1] === spot)) pairs.push([star.index, spot]);
    }
    if (pairs.length < LEAST_PAIRS) continue;
    const area = chosen.reduce((sum, { x, y, tolerance }) => sum + (isInFrame(x + dx, y + dy) ? tolerance ** 2 : 0), 0);
    const chance = poissonTail(pairs.length - 1, Math.PI * area * density);
    if (chance < leastChance) [best, leastChance] = [pairs, chance];
  }
  return best;
}
