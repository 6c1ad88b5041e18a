// Least-squares matching (Gruen 1985) of one crater, with a drawing of the model in place of a second image.
import { blockOf, longInner, scaled, timesVector, tryInverse } from "../../maths/small.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import type { Image } from "../image/image.js";
import type { Cutout } from "./cutout.js";
import { levelBrightness, litFacets, usualShape } from "./model.js";
import { bestStart, type RimSearch } from "./search.js";
import { detailIn, LAYERS, templateOf, templateSlopes, valuesIn, weighted, type Window, windowOf } from "./template.js";

export interface RimFit {
  /** The centre of the crest, in the cutout. */
  pixel: Vec2;
  /** Without the listed diameter's pull. The error is formal. */
  diameterKm: number;
  diameterErrorKm: number;
  /** The share of the detail's variance that the model leaves. */
  unexplained: number;
  window: Window;
  /** The model's detail at the window's pixels, and how far a unit of detail at each moves the centre along x and y. */
  model: Float64Array;
  influence: Float64Array[];
}

/** The unknowns: the centre, the logarithms of radius and depth, and the amounts of the two layers. */
const [X, Y, RADIUS, DEPTH, SHADING, UNKNOWNS] = [0, 1, 2, 3, 4, 6];
const USUAL_AMOUNTS = [1, 0.2];
/** The priors only steady a crater of a few pixels. The centre has none. */
const PRIOR_WEIGHTS = [Infinity, Infinity, 0.12, 0.25, 0.6, 0.15].map((sigma) => sigma ** -2);
/** Pixels that share a residual, over the blur's variance. */
const SHARING = 8;
/** Cauchy's weights halve at this many times the rms, so that a crater on the rim pulls less. */
const CAUCHY = 3;
const FACET_PX = 0.9;
const DEPTH_STEP = 0.04;
/** The sine of the Sun's altitude above which no shadow is cast, and the depth cannot be told from the contrast. */
const NO_SHADOWS = 0.55;
const SETTLED_PX = 0.04;
const MOST_ROUNDS = 10;
/** To save time: a fit that leaves more unexplained after its first step ends with too wide an error. */
const MOST_UNEXPLAINED = 0.6;
/** A fit further than this from the listed diameter's logarithm has found something else. */
const MOST_GROWTH = 0.45;
const LEAST_AREA = 0.25;

function combined(columns: readonly Float64Array[], amounts: Float64Array): Float64Array {
  const sum = new Float64Array(columns[0].length);
  columns.forEach((column, i) => {
    for (let k = 0; k < sum.length; k++) sum[k] += amounts[i] * column[k];
  });
  return sum;
}

/** The model's detail at an estimate, and its partials by each unknown. `gain` takes them to the cutout's units. */
function linearised(
  cutout: Cutout,
  { view }: RimSearch,
  estimate: number[],
  window: Window,
  rings: number,
): { model: Float64Array; partials: Float64Array[]; gain: number } {
  const [radiusKm, amounts] = [Math.exp(estimate[RADIUS]), estimate.slice(SHADING)];
  const { floorRadius } = usualShape(2 * radiusKm);
  const drawn = (lnDepth: number, mixes: number[][]): Image[] => {
    const facets = litFacets({ depth: Math.exp(lnDepth), floorRadius }, view.lighting, rings);
    return mixes.map((mix) => templateOf(facets, mix, view, radiusKm, window, cutout.blurPx));
  };
  const layers = drawn(estimate[DEPTH], LAYERS);
  const whole = { ...layers[0], values: new Float32Array(layers[0].values.length) };
  layers.forEach(({ values }, n) => {
    for (let at = 0; at < values.length; at++) whole.values[at] += amounts[n] * values[at];
  });
  const model = detailIn(window, whole);
  const hasShadows = view.lighting.towardsLight[2] < NO_SHADOWS;
  const deepening = hasShadows ? detailIn(window, drawn(estimate[DEPTH] + DEPTH_STEP, [amounts])[0]) : model.slice();
  const level = levelBrightness(view.lighting);
  let [seenLight, drawnLight] = [0, 0];
  for (let k = 0; k < model.length; k++) {
    deepening[k] = (deepening[k] - model[k]) / DEPTH_STEP;
    seenLight += window.weights[k] * cutout.values[window.inCutout[k]];
    drawnLight += window.weights[k] * (level + whole.values[window.onGrid[k]]);
  }
  const details = (images: Image[]): Float64Array[] => images.map((image) => detailIn(window, image));
  const partials = [...details(templateSlopes(whole, window.centre, cutout.blurPx)), deepening, ...details(layers)];
  return { model, partials, gain: seenLight / drawnLight };
}

/** Null where no crater is found, or the fit leaves the search's reach or does not settle. */
export function fitRim(cutout: Cutout, search: RimSearch): RimFit | null {
  const { view, pixel, reachPx, diameterKm } = search;
  const radiusPx = (diameterKm / 2) * Math.max(...view.pxPerKm.map((axis) => Math.hypot(...axis)));
  const rings = Math.max(4, Math.ceil(radiusPx / FACET_PX));
  const start = bestStart(cutout, search, rings);
  if (!start) return null;
  const lnListed = Math.log(diameterKm / 2);
  const estimate = [...start, lnListed, Math.log(usualShape(diameterKm).depth), ...USUAL_AMOUNTS];
  let [damping, last] = [1, [0, 0, 0]];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const radiusKm = Math.exp(estimate[RADIUS]);
    const window = windowOf(cutout, view, [estimate[X], estimate[Y]], radiusKm);
    if (!window) return null;
    const { model, partials, gain } = linearised(cutout, search, estimate, window, rings);
    if (!(gain > 0)) return null;
    const residuals = valuesIn(window, cutout.detail);
    if (round === 0) {
      // The slopes are in proportion to the amounts, so those are first scaled to the picture's contrast.
      const row = weighted(model, window.weights);
      const contrast = longInner(row, residuals) / longInner(row, model) / gain;
      for (let i = SHADING; i < UNKNOWNS; i++) estimate[i] *= contrast;
      for (const column of [model, ...partials.slice(0, SHADING)])
        for (let k = 0; k < column.length; k++) column[k] *= contrast;
    }
    let [seenSquares, squares, total] = [0, 0, 0];
    for (let k = 0; k < residuals.length; k++) {
      seenSquares += window.weights[k] * (residuals[k] / gain) ** 2;
      residuals[k] = residuals[k] / gain - model[k];
      squares += window.weights[k] * residuals[k] ** 2;
      total += window.weights[k];
    }
    if (round > 0 && squares > MOST_UNEXPLAINED * seenSquares) return null;
    const variance = squares / total;
    const weights = new Float64Array(residuals.length);
    for (let k = 0; k < weights.length; k++)
      weights[k] = window.weights[k] / (SHARING * cutout.blurPx ** 2 * (variance + (residuals[k] / CAUCHY) ** 2));

    const rows = partials.map((column) => weighted(column, weights));
    const priors = [0, 0, lnListed, Math.log(usualShape(2 * radiusKm).depth), ...USUAL_AMOUNTS];
    const normal = new Float64Array(UNKNOWNS * UNKNOWNS);
    rows.forEach((row, i) => {
      for (let j = 0; j <= i; j++) normal[i * UNKNOWNS + j] = longInner(row, partials[j]);
      normal[i * UNKNOWNS + i] += PRIOR_WEIGHTS[i];
    });
    const covariance = tryInverse(normal);
    if (!covariance) return null;
    const right = rows.map((row, i) => longInner(row, residuals) + PRIOR_WEIGHTS[i] * (priors[i] - estimate[i]));
    const step = timesVector(covariance, right);
    const move = [step[X], step[Y], step[RADIUS] * radiusPx];
    const movePx = Math.hypot(...move);

    if (round > 0 && movePx < SETTLED_PX) {
      const radiusVariance = covariance[RADIUS * (UNKNOWNS + 1)];
      const fromPicture = 1 - radiusVariance * PRIOR_WEIGHTS[RADIUS];
      // The prior's pull is undone on the area, which is what a crater near the blur's size adds to it.
      const pulled = (estimate[RADIUS] - lnListed) * (1 / fromPicture - 1);
      return {
        pixel: [estimate[X] + step[X], estimate[Y] + step[Y]],
        diameterKm: 2 * radiusKm * Math.sqrt(Math.max(LEAST_AREA, 1 + 2 * pulled)),
        diameterErrorKm: 2 * radiusKm * Math.sqrt(radiusVariance / fromPicture),
        unexplained: squares / seenSquares,
        window,
        model: scaled(model, gain),
        influence: [X, Y].map((axis) => combined(rows, scaled(blockOf(covariance, axis, UNKNOWNS), 1 / gain))),
      };
    }
    const overshot = move[0] * last[0] + move[1] * last[1] + move[2] * last[2] < 0;
    [damping, last] = [overshot ? Math.max(0.3, 0.6 * damping) : Math.min(1, 1.2 * damping), move];
    const share = Math.min(damping, 1 / movePx, 0.15 / Math.abs(step[RADIUS]), 0.4 / Math.abs(step[DEPTH]));
    step.forEach((part, i) => (estimate[i] += share * part));
    const strayPx = Math.hypot(estimate[X] - pixel[0], estimate[Y] - pixel[1]);
    if (!(strayPx < reachPx + 1 && Math.abs(estimate[RADIUS] - lnListed) < MOST_GROWTH)) return null;
  }
  return null;
}
