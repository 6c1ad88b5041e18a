import { placeSigmaKm } from "../../campaign/crater-errors.js";
import type { Crater, Settings } from "../../campaign/types.js";
import { indices, sum } from "../../maths/averages.js";
import { HARMONICS } from "../../maths/harmonics.js";
import { blockOf } from "../../maths/small.js";
import { addScaled, cross, norm, scale, unit, type Vec3 } from "../../maths/vector.js";
import type { Measurements } from "../measurements.js";
import { type ParameterBlock, weightOf } from "./block.js";
import { broadShape, reliefBlock } from "./relief.js";

/** What the crater list says of the craters. Weights are 3×3 a crater. */
export interface Control {
  meanKm: Float64Array;
  /** Where each crater starts and its frames are linearised: the mean, unless that is known to be far out. */
  startKm: Float64Array;
  /** Of the error that is a crater's own, beside those that the blocks share out. Zero for a `free` row. */
  listedWeights: Float64Array;
  /** The same, and zero too for a crater that the search for blunders has released. */
  weights: Float64Array;
  /** 1 for each crater that has such a weight. */
  held: Uint8Array;
  declared: NonNullable<Settings["control"]>;
  blocks: ParameterBlock[];
  /**
   * The same with the smooth part of the relief, for tests of broad patterns. The solution does without it: the errors
   * of pictures are as smooth as the relief, so weighing each crater alone is as good, and far cheaper.
   */
  smoothBlocks(): ParameterBlock[];
  /** The variance of a height before any measurement, where the relief is not the list's. */
  reliefKm2: number | null;
}

/**
 * A list's heights err together as well as singly: these are the rms errors of degree 0, 1 and 2, over a single
 * height's. The near side departs from the usual sphere in about these proportions.
 */
const SHARED_BY_DEGREE = [0.7, 0.5, 0.35];
/** The same for a turn or a shift of all its positions, on each axis. */
const SHARED_POSITION = 0.7;
/** Fewer craters than this are too far apart to share much relief. */
const FEWEST_FOR_RELIEF = 200;
/** A list whose radii differ by less than this is a sphere, and knows no shape. */
const FLAT_KM = 0.05;

const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

function ownWeights(ups: readonly Vec3[], sigmasKm: readonly number[], sigmaHeightKm: number): Float64Array {
  const weights = new Float64Array(9 * ups.length);
  ups.forEach((up, crater) => {
    if (sigmasKm[crater] === Infinity) return;
    const [level, upward] = [sigmasKm[crater] ** -2, sigmaHeightKm ** -2];
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++)
        weights[9 * crater + 3 * i + j] = (i === j ? level : 0) + (upward - level) * up[i] * up[j];
    }
  });
  return weights;
}

/** The list's level, tilt and overall shape. */
function shapeBlock(ups: readonly Vec3[], sigmaHeightKm: number): ParameterBlock {
  const sigmasKm = HARMONICS.map(
    ({ degree }) => (sigmaHeightKm * SHARED_BY_DEGREE[degree]) / Math.sqrt(2 * degree + 1),
  );
  return {
    source: "control",
    size: HARMONICS.length,
    weight: weightOf(HARMONICS.length, 1),
    onControl: (crater, add) =>
      HARMONICS.forEach(({ at }, i) => add(i, scale(ups[crater], sigmasKm[i] * at(ups[crater])))),
  };
}

/** The list's orientation, and the part of a shift that is no change of height. A better row shares less of them. */
function datumBlock(ups: readonly Vec3[], sigmasKm: readonly number[], sigmaPositionKm: number): ParameterBlock {
  return {
    source: "control",
    size: 6,
    weight: weightOf(6, SHARED_POSITION * sigmaPositionKm),
    onControl(crater, add) {
      const [up, share] = [ups[crater], Math.min(1, sigmasKm[crater] / sigmaPositionKm)];
      AXES.forEach((axis, i) => add(i, scale(cross(axis, up), share)));
      AXES.forEach((axis, i) => add(3 + i, scale(addScaled(axis, up, -up[i]), share)));
    },
  };
}

/** A solution that was made before this is spoilt. */
export function setHeld({ held, weights, listedWeights }: Control, crater: number, isHeld: boolean): void {
  held[crater] = Number(isHeld);
  weights.set(isHeld ? blockOf(listedWeights, crater, 9) : new Float64Array(9), 9 * crater);
}

export function controlOf(
  { byCrater, craterCount }: Measurements,
  approximateKm: Float64Array,
  declared: NonNullable<Settings["control"]>,
  craters: readonly Crater[],
): Control {
  const { sigmaPositionKm, sigmaHeightKm, heights } = declared;
  const places = indices(craterCount).map((i): Vec3 => [
    approximateKm[3 * i],
    approximateKm[3 * i + 1],
    approximateKm[3 * i + 2],
  ]);
  const ups = places.map(unit);
  const sigmasKm = ups.map((_, i) => (craters[i] ? placeSigmaKm(craters[i], sigmaPositionKm) : sigmaPositionKm));
  const listedWeights = ownWeights(ups, sigmasKm, sigmaHeightKm);
  const held = Uint8Array.from(sigmasKm, (sigmaKm) => Number(sigmaKm < Infinity));
  const [datum, shape] = [datumBlock(ups, sigmasKm, sigmaPositionKm), shapeBlock(ups, sigmaHeightKm)];
  const measured = indices(craterCount).filter(
    (crater) => held[crater] && byCrater.start[crater + 1] > byCrater.start[crater],
  );
  const controlWith = (
    meanKm: Float64Array,
    reliefKm2: number | null,
    blocksOf: (relief?: ParameterBlock) => ParameterBlock[],
  ): Control => {
    let smooth: ParameterBlock[] | undefined;
    const relief = (): ParameterBlock | undefined =>
      measured.length < FEWEST_FOR_RELIEF ? undefined : reliefBlock(ups, measured, sigmaHeightKm);
    return {
      declared,
      meanKm,
      startKm: meanKm.slice(),
      listedWeights,
      weights: listedWeights.slice(),
      held,
      reliefKm2,
      blocks: blocksOf(),
      smoothBlocks: () => (smooth ??= blocksOf(relief())),
    };
  };
  if (heights !== "broad" || measured.length === 0)
    return controlWith(approximateKm, null, (relief) => [datum, shape, ...(relief ? [relief] : [])]);

  const radiiKm = places.map(norm);
  const isSphere = measured.every((crater) => Math.abs(radiiKm[crater] - radiiKm[measured[0]]) < FLAT_KM);
  // A list that places its craters well knows its shape about as well.
  const shapeSigmaKm = Math.min(Math.max(sigmaPositionKm, 0.1 * sigmaHeightKm), sigmaHeightKm);
  const broad = broadShape(ups, radiiKm, measured, sigmaHeightKm, shapeSigmaKm);
  const sphereKm2 = isSphere ? sum(SHARED_BY_DEGREE.map((share) => (share * sigmaHeightKm) ** 2)) : 0;
  return controlWith(
    Float64Array.from(ups.flatMap((up, crater) => scale(up, broad.radiiKm[crater]))),
    sigmaHeightKm ** 2 + shapeSigmaKm ** 2 + sphereKm2,
    (relief) => [datum, broad.blockWith(relief), ...(isSphere ? [shape] : [])],
  );
}
