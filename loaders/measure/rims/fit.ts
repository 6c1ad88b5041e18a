// Least-squares matching (Gruen 1985) of one crater, with a drawing of the model in place of a second image.
import { longInner, timesVector, tryInverse } from "../../maths/small.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import type { Image } from "../image/image.js";
import type { Cutout } from "./cutout.js";
import { levelBrightness, litFacets, usualShape } from "./model.js";
import { type CraterView, detailIn, templateOf, templateSlopes, type Window, windowOf } from "./template.js";

/** Where a crater is looked for. Pixels are a cutout's. */
export interface RimSearch {
  view: CraterView;
  pixel: Vec2;
  reachPx: number;
  diameterKm: number;
}

export interface RimFit {
  /** The centre of the crest, in the cutout. */
  pixel: Vec2;
  /** Without the listed diameter's pull. The error is formal, and a share of the diameter. */
  diameterKm: number;
  diameterError: number;
  /** The share of the detail's variance that the model leaves. */
  unexplained: number;
  window: Window;
  /** The model's detail at the window's pixels, and how far a unit of detail at each moves the centre along x and y. */
  model: Float64Array;
  influence: Float64Array[];
}

/** The unknowns: the centre, the logarithms of radius and depth, and the amounts of the three layers. */
const [X, Y, RADIUS, DEPTH, SHADING, UNKNOWNS] = [0, 1, 2, 3, 4, 7];
const LAYERS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const USUAL_AMOUNTS = [1, 0.2, 0];
/** Sigmas of the priors, which only steady a crater of a few pixels. The centre has none. */
const PRIOR_SIGMAS = [Infinity, Infinity, 0.12, 0.25, 0.6, 0.15, 0.15];
/** Pixels that share a residual, over the blur's variance. */
const SHARING = 8;
/** Cauchy's weights halve at this many times the rms, so that a crater on the rim pulls less. */
const CAUCHY = 3;
const FACET_PX = 0.75;
const DEPTH_STEP = 0.04;
const SETTLED_PX = 0.05;
const MOST_ROUNDS = 10;
/** These save time: a fit that starts at a lower correlation, or soon leaves more unexplained, ends with too wide an error. */
const [LEAST_START, MOST_UNEXPLAINED] = [0.6, 0.52];
/** A fit further than this from the listed diameter's logarithm has found something else. */
const MOST_GROWTH = 0.45;
/** How bright a wall is tried, against the shading. */
const WALL_AMOUNTS = [0, 0.15, 0.5, 1.5];

const weighted = (values: Float64Array, weights: ArrayLike<number>): Float64Array => {
  const result = values.slice();
  for (let k = 0; k < result.length; k++) result[k] *= weights[k];
  return result;
};

function valuesIn({ inCutout }: Window, values: Float32Array, offset = 0): Float64Array {
  const result = new Float64Array(inCutout.length);
  for (let k = 0; k < result.length; k++) result[k] = values[inCutout[k] + offset];
  return result;
}

/** The whole-pixel place within reach where the usual crater fits best; null if it fits nowhere. */
function bestStart(cutout: Cutout, { view, pixel, reachPx, diameterKm }: RimSearch, rings: number): Vec2 | null {
  const [x, y, most] = [Math.round(pixel[0]), Math.round(pixel[1]), Math.ceil(reachPx)];
  const window = windowOf(cutout, view, [x, y], diameterKm / 2, most);
  if (!window) return null;
  const facets = litFacets(usualShape(diameterKm), view.lighting, rings);
  const layers = [0, 1].map((k) =>
    detailIn(window, templateOf(facets, LAYERS[k], view, diameterKm / 2, window, cutout.blurPx)),
  );
  const [shading, wall] = layers.map((layer) => weighted(layer, window.weights));
  const [ss, sw, ww] = [longInner(shading, layers[0]), longInner(shading, layers[1]), longInner(wall, layers[1])];
  const lengths = WALL_AMOUNTS.map((amount) => Math.sqrt(ss + 2 * amount * sw + amount * amount * ww));
  const [{ inCutout }, { detail, width }] = [window, cutout];
  let best = { score: 0, i: 0, j: 0 };
  for (let j = -most; j <= most; j++) {
    for (let i = -most; i <= most; i++) {
      if (i * i + j * j > reachPx * reachPx) continue;
      let onShading = 0;
      let onWall = 0;
      for (let k = 0, offset = j * width + i; k < inCutout.length; k++) {
        onShading += shading[k] * detail[inCutout[k] + offset];
        onWall += wall[k] * detail[inCutout[k] + offset];
      }
      for (let n = 0; n < lengths.length; n++) {
        const score = (onShading + WALL_AMOUNTS[n] * onWall) / lengths[n];
        if (score > best.score) best = { score, i, j };
      }
    }
  }
  const seen = valuesIn(window, detail, best.j * width + best.i);
  const correlation = best.score / Math.sqrt(longInner(seen, weighted(seen, window.weights)));
  return correlation > LEAST_START ? [x + best.i, y + best.j] : null;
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
  const deepening = detailIn(window, drawn(estimate[DEPTH] + DEPTH_STEP, [amounts])[0]);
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
  const rings = Math.max(5, Math.ceil(radiusPx / FACET_PX));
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
    let [seenSquares, squares, total] = [0, 0, 0];
    for (let k = 0; k < residuals.length; k++) {
      seenSquares += window.weights[k] * (residuals[k] / gain) ** 2;
      residuals[k] = residuals[k] / gain - model[k];
      squares += window.weights[k] * residuals[k] ** 2;
      total += window.weights[k];
    }
    if (round > 1 && squares > MOST_UNEXPLAINED * seenSquares) return null;
    const variance = squares / total;
    const weights = new Float64Array(residuals.length);
    for (let k = 0; k < weights.length; k++)
      weights[k] = window.weights[k] / (SHARING * cutout.blurPx ** 2 * (variance + (residuals[k] / CAUCHY) ** 2));

    // The slopes are in proportion to the amounts, so the first round finds only those.
    const rows = partials.map((column, i) => (round === 0 && i < SHADING ? column.fill(0) : weighted(column, weights)));
    const priors = [0, 0, lnListed, Math.log(usualShape(2 * radiusKm).depth), ...USUAL_AMOUNTS];
    const priorWeights = PRIOR_SIGMAS.map((sigma, i) => (round === 0 && i < RADIUS ? 1 : sigma ** -2));
    const normal = new Float64Array(UNKNOWNS * UNKNOWNS);
    rows.forEach((row, i) => {
      for (let j = 0; j <= i; j++) normal[i * UNKNOWNS + j] = longInner(row, partials[j]);
      normal[i * UNKNOWNS + i] += priorWeights[i];
    });
    const covariance = tryInverse(normal);
    if (!covariance) return null;
    const right = rows.map((row, i) => longInner(row, residuals) + priorWeights[i] * (priors[i] - estimate[i]));
    const step = timesVector(covariance, right);
    const move = [step[X], step[Y], step[RADIUS] * radiusPx];
    const movePx = Math.hypot(...move);

    if (round > 0 && movePx < SETTLED_PX) {
      const radiusVariance = covariance[RADIUS * (UNKNOWNS + 1)];
      const fromPicture = 1 - radiusVariance * priorWeights[RADIUS];
      return {
        pixel: [estimate[X] + step[X], estimate[Y] + step[Y]],
        diameterKm: diameterKm * Math.exp((estimate[RADIUS] - lnListed) / fromPicture),
        diameterError: Math.sqrt(radiusVariance / fromPicture),
        unexplained: squares / seenSquares,
        window,
        model: model.map((value) => gain * value),
        influence: [X, Y].map((axis) =>
          model.map((_, k) => rows.reduce((sum, row, i) => sum + covariance[axis * UNKNOWNS + i] * row[k], 0) / gain),
        ),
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
