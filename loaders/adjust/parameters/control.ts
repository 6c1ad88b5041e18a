import type { Settings } from "../../campaign/types.js";
import { indices, sum } from "../../maths/averages.js";
import { HARMONICS } from "../../maths/harmonics.js";
import { addScaled, cross, norm, scale, unit, type Vec3 } from "../../maths/vector.js";
import type { Measurements } from "../measurements.js";
import { type ParameterBlock, weightOf } from "./block.js";
import { broadShape, reliefBlock } from "./relief.js";

/** What the crater list says of the craters. Weights are 3×3 a crater. */
export interface Control {
  meanKm: Float64Array;
  /** Of the error that is a crater's own, beside those that the blocks share out. */
  weights: Float64Array;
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

function ownWeights(ups: readonly Vec3[], sigmaPositionKm: number, sigmaHeightKm: number): Float64Array {
  const weights = new Float64Array(9 * ups.length);
  const [level, upward] = [sigmaPositionKm ** -2, sigmaHeightKm ** -2];
  ups.forEach((up, crater) => {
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

/** The list's orientation, and the part of a shift that is no change of height. */
function datumBlock(ups: readonly Vec3[], sigmaPositionKm: number): ParameterBlock {
  return {
    source: "control",
    size: 6,
    weight: weightOf(6, SHARED_POSITION * sigmaPositionKm),
    onControl(crater, add) {
      const up = ups[crater];
      AXES.forEach((axis, i) => add(i, cross(axis, up)));
      AXES.forEach((axis, i) => add(3 + i, addScaled(axis, up, -up[i])));
    },
  };
}

export function controlOf(
  { byCrater, craterCount }: Measurements,
  approximateKm: Float64Array,
  declared: NonNullable<Settings["control"]>,
): Control {
  const { sigmaPositionKm, sigmaHeightKm, heights } = declared;
  const places = indices(craterCount).map((i): Vec3 => [
    approximateKm[3 * i],
    approximateKm[3 * i + 1],
    approximateKm[3 * i + 2],
  ]);
  const ups = places.map(unit);
  const weights = ownWeights(ups, sigmaPositionKm, sigmaHeightKm);
  const [datum, shape] = [datumBlock(ups, sigmaPositionKm), shapeBlock(ups, sigmaHeightKm)];
  const measured = indices(craterCount).filter((crater) => byCrater.start[crater + 1] > byCrater.start[crater]);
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
      weights,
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
