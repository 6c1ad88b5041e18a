import { indicesBy } from "../../maths/averages.js";
import { solved } from "../../maths/normal-equations.js";
import { blockOf, identity, inner, plus, scaled, timesVector } from "../../maths/small.js";
import { RAD_PER_ARCSEC } from "../../maths/units.js";
import { type Affine, basisChange, composed, inverted } from "../../plates/affine.js";
import type { Frame } from "../../plates/frame.js";
import { type LensModel, looseWeight, radialShifts, TERMS, writeTerms } from "../../plates/lens.js";
import { starEvidence } from "../../plates/star-lens.js";
import type { Linearisation } from "../linearise.js";
import type { MeasurementPartials, ParameterBlock } from "./block.js";

/** A change to the lenses that the stars gave. */
export interface DistortionBlock extends ParameterBlock {
  model: LensModel;
  /** By frame: the lens's shifts for a unit of each parameter. */
  shiftsMm: ReadonlyMap<number, readonly Float64Array[]>;
}

/** From (u, v) on the disc to the plate on which the lens is reckoned. */
const discToPlate = ({ optics, centre, radiusRad }: Frame): Affine =>
  composed(inverted(optics.map), [radiusRad, 0, centre[0], 0, radiusRad, centre[1]]);

/** For each term of the lens, the arcseconds that these shifts give it in X, and in Y. */
function onSky({ optics: { map } }: Frame, shiftsMm: Float64Array): Float64Array[] {
  const [alongX, alongY] = [blockOf(shiftsMm, 0, TERMS), blockOf(shiftsMm, 1, TERMS)];
  return [0, 3].map((row) => plus(scaled(alongX, map[row] / RAD_PER_ARCSEC), alongY, map[row + 1] / RAD_PER_ARCSEC));
}

function partialsOf({ u, v }: Linearisation, frame: Frame, shiftsMm: readonly Float64Array[]): MeasurementPartials {
  const [a, b, c, d, e, f] = discToPlate(frame);
  const moves = shiftsMm.map((shifts) => onSky(frame, shifts));
  const terms = new Float64Array(TERMS);
  return (m, add) => {
    writeTerms(frame.optics.lens, a * u[m] + b * v[m] + c, d * u[m] + e * v[m] + f, terms);
    for (let parameter = 0; parameter < moves.length; parameter++) {
      const inX = moves[parameter][0];
      const inY = moves[parameter][1];
      let x = 0;
      let y = 0;
      for (let term = 0; term < TERMS; term++) {
        x += inX[term] * terms[term];
        y += inY[term] * terms[term];
      }
      add(parameter, x, y);
    }
  };
}

/** The stars give the prior, and their plate constants take up part of any change, which moves the frame's corrections. */
function distortionBlock(
  linearised: Linearisation,
  model: LensModel,
  shiftsMm: DistortionBlock["shiftsMm"],
  size: number,
): DistortionBlock {
  const [weight, right] = [new Float64Array(size * size), new Float64Array(size)];
  const [onFrames, onMeasurements] = [new Map<number, Float64Array>(), new Map<number, MeasurementPartials>()];
  for (const [index, patterns] of shiftsMm) {
    const frame = linearised.adjustment.measurements.frames[index];
    const { lens, stars } = frame.optics;
    const evidence = stars && starEvidence(stars);
    const normal = evidence ? plus(looseWeight(lens), evidence.normal) : looseWeight(lens);
    patterns.forEach((pattern, i) => {
      const weighted = timesVector(normal, pattern);
      patterns.forEach((other, j) => (weight[i * size + j] += inner(weighted, other)));
      if (evidence) right[i] += inner(pattern, evidence.right);
    });
    onMeasurements.set(index, partialsOf(linearised, frame, patterns));
    if (!evidence) continue;
    const onDisc = evidence.absorbed.map((constants) => timesVector(basisChange(discToPlate(frame)), constants));
    const moves = patterns.map((pattern) => onSky(frame, pattern));
    const jacobian = new Float64Array(6 * size).map((_, at) => {
      const row = Math.floor(at / size);
      return -inner(
        moves[at % size][row < 3 ? 0 : 1],
        onDisc.map((constants) => constants[row % 3]),
      );
    });
    onFrames.set(index, jacobian);
  }
  const mean = solved({ normal: weight, right }).values;
  return {
    source: "distortion",
    size,
    weight,
    mean,
    free: onFrames.size === 0,
    onFrames,
    onMeasurements,
    model,
    shiftsMm,
  };
}

/** One parameter for all these frames: the stretch at the farthest measured point, as a fraction. */
export function radialBlock(linearised: Linearisation, frames: readonly number[]): DistortionBlock {
  const lenses = frames.map((frame) => linearised.adjustment.measurements.frames[frame].optics.lens);
  const farthestMm = lenses.reduce((most, { radiusMm }) => Math.max(most, radiusMm), 0);
  const shiftsMm = new Map(frames.map((frame, i) => [frame, [scaled(radialShifts(lenses[i]), farthestMm ** -2)]]));
  return distortionBlock(linearised, "radial", shiftsMm, 1);
}

const EACH_SHIFT = Array.from({ length: 2 * TERMS }, (_, i) => blockOf(identity(2 * TERMS), i, 2 * TERMS));

/** Every shift of one frame's lens, in millimetres. */
export function cubicBlock(linearised: Linearisation, frame: number): DistortionBlock {
  return distortionBlock(linearised, "cubic", new Map([[frame, EACH_SHIFT]]), 2 * TERMS);
}

/** The blocks for a model on each frame. */
export function distortionBlocks(linearised: Linearisation, models: readonly LensModel[]): DistortionBlock[] {
  const radial = indicesBy(linearised.adjustment.measurements.frames, ({ circumstances }, frame) =>
    models[frame] === "radial" ? circumstances.instrument : undefined,
  );
  return [
    ...[...radial.values()].map((frames) => radialBlock(linearised, frames)),
    ...models.flatMap((model, frame) => (model === "cubic" ? [cubicBlock(linearised, frame)] : [])),
  ];
}
