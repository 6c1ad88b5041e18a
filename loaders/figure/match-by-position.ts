import { inner } from "../maths/small.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { add, addScaled, cross, dot, localAxes, subtract, unit, type Vec3 } from "../maths/vector.js";
import { type Equation, normalsOf, solve } from "./fit.js";
import { type Spot, SpotIndex } from "./spot-index.js";

export interface PositionMatch {
  /** Indices into the two lists. */
  pairs: [ours: number, theirs: number][];
  /** No pair is farther apart than this, once the lists' common shift and turn are taken out. */
  withinKm: number;
  /** How many of the pairs are expected to be two different craters. */
  byChance: number;
}

export const DISTANCES_KM = [0.5, 1, 2, 3, 5, 10, 15];
const FARTHEST_KM = DISTANCES_KM[DISTANCES_KM.length - 1];
/** East and north: far enough to lose a crater's partner, and near enough to keep the ground's density of craters. */
// prettier-ignore
const DECOYS_KM = [[70, 0], [0, 70], [-70, 0], [0, -70], [70, 70], [-70, 70], [-70, -70], [70, -70]];
const ROUNDS = 3;
const FEWEST_PAIRS = 6;
/** A false pair does as much harm as this many true ones do good. */
const FALSE_PAIR_COST = 3;
const MOST_FALSE_SHARE = 0.2;
const LEAST_SIGMAS = 5;

const moved = (spot: Spot, byKm: Vec3): Spot => ({
  ...spot,
  direction: unit(addScaled(spot.direction, byKm, 1 / MOON_RADIUS_KM)),
});

/** Each spot with its nearest in the index, unless another is nearer to that one. */
function nearestPairs(ours: readonly Spot[], index: SpotIndex): { ours: number; theirs: number; km: number }[] {
  const pairs = ours.flatMap((spot, i) => {
    const near = index.near(spot, FARTHEST_KM);
    return near.length === 0 ? [] : { ours: i, ...near.reduce((a, b) => (b.km < a.km ? b : a)) };
  });
  return [...new Map(pairs.sort((a, b) => b.km - a.km).map((pair) => [pair.theirs, pair])).values()];
}

/** The offset across the line of sight that most near pairs share. In a dense list the nearest is seldom the partner. */
function commonOffsetKm(ours: readonly Spot[], theirs: readonly Spot[], index: SpotIndex): Vec3 {
  const votes = new Map<number, { count: number; sumKm: Vec3 }>();
  for (const spot of ours) {
    for (const near of index.near(spot, FARTHEST_KM)) {
      const [, y, z] = subtract(theirs[near.theirs].direction, spot.direction).map((part) => part * MOON_RADIUS_KM);
      // Squares of 2 km, overlapping by half.
      for (const step of [0, 1, 100, 101]) {
        const key = 100 * Math.floor(y) + Math.floor(z) + step;
        const { count, sumKm } = votes.get(key) ?? { count: 0, sumKm: [0, 0, 0] };
        votes.set(key, { count: count + 1, sumKm: add(sumKm, [0, y, z]) });
      }
    }
  }
  const best = [...votes.values()].reduce((a, b) => (b.count > a.count ? b : a), { count: 1, sumKm: [0, 0, 0] });
  return addScaled([0, 0, 0], best.sumKm, 1 / best.count);
}

/** Ours, after the shift and turn that best bring the pairs together. Null where the pairs do not fix those. */
function aligned(ours: readonly Spot[], theirs: readonly Spot[], pairs: PositionMatch["pairs"]): Spot[] | null {
  const partials = (direction: Vec3, axis: Vec3): number[] => [...axis, ...cross(direction, axis)];
  const equations = pairs.flatMap(([i, j]) =>
    localAxes(ours[i].direction)
      .slice(0, 2)
      .map((axis): Equation => ({
        crater: i,
        perKm: axis,
        design: partials(ours[i].direction, axis),
        value: dot(axis, theirs[j].direction) * MOON_RADIUS_KM,
      })),
  );
  const fit = solve(normalsOf(equations, 6));
  const axes: Vec3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  return (
    fit &&
    ours.map((spot) => {
      const [x, y, z] = axes.map((axis) => inner(partials(spot.direction, axis), fit.values));
      return moved(spot, [x, y, z]);
    })
  );
}

/**
 * Pairs the craters of two lists that share no names. Our craters, moved aside, show how many pairs chance alone
 * gives at each distance; that sets the distance, and the result is null unless the pairs stand well clear of chance.
 */
export function matchByPosition(ours: readonly Spot[], theirs: readonly Spot[]): PositionMatch | null {
  const index = new SpotIndex(theirs);
  const decoys = DECOYS_KM.flatMap(([eastKm, northKm]) => {
    const aside = ours.map((spot) => {
      const [east, north] = localAxes(spot.direction);
      return moved(spot, addScaled(addScaled([0, 0, 0], east, eastKm), north, northKm));
    });
    return nearestPairs(aside, index).map(({ km }) => km);
  });
  const bestFor = (placed: readonly Spot[]): PositionMatch & { worth: number; sigmas: number } => {
    const nearest = nearestPairs(placed, index);
    const trials = DISTANCES_KM.map((withinKm) => {
      const pairs = nearest
        .filter(({ km }) => km <= withinKm)
        .map((pair): [number, number] => [pair.ours, pair.theirs]);
      const chance = decoys.filter((km) => km <= withinKm).length / DECOYS_KM.length;
      // Only a crater that has no partner is open to a false one.
      const genuine = Math.max(0, (pairs.length - chance) / Math.max(1 - chance / ours.length, 0.01));
      const byChance = Math.max(0, pairs.length - genuine);
      const sigmas = (pairs.length - chance) / Math.sqrt(chance + 1);
      return { pairs, withinKm, byChance, sigmas, worth: pairs.length - (1 + FALSE_PAIR_COST) * byChance };
    }).filter(({ sigmas }, i) => i === 0 || sigmas > LEAST_SIGMAS);
    return trials.reduce((best, trial) => (trial.worth > best.worth + 0.5 ? trial : best));
  };

  const offsetKm = commonOffsetKm(ours, theirs, index);
  let match = [ours, ours.map((spot) => moved(spot, offsetKm))]
    .map(bestFor)
    .reduce((a, b) => (b.worth > a.worth ? b : a));
  // Cutting at a distance about the wrong place would pull the shift that is then fitted towards that place.
  for (let round = 0; round < ROUNDS; round++) {
    const placed = aligned(ours, theirs, match.pairs);
    if (!placed) return null;
    match = bestFor(placed);
  }
  const { pairs, withinKm, byChance, sigmas } = match;
  const sound = pairs.length >= FEWEST_PAIRS && sigmas > LEAST_SIGMAS && byChance <= MOST_FALSE_SHARE * pairs.length;
  return sound ? { pairs: pairs.sort(([a], [b]) => a - b), withinKm, byChance } : null;
}
