import { HARMONICS } from "../../maths/harmonics.js";
import { inverse, plus, scaled } from "../../maths/small.js";
import { SplineGrid } from "../../maths/spline-grid.js";
import { scale, type Vec3 } from "../../maths/vector.js";
import type { ParameterBlock } from "./block.js";

/** The Moon's relief about its overall shape: the share of its variance that a grid this fine holds, and its reach. */
const SPACING_RAD = 0.2;
const SMOOTH_SHARE = 0.45;
const REACH_RAD = 0.2;
/** A field of that reach has this much of its nodes' variance, once the splines smooth it and the overall shape is out. */
const KEPT_SHARE = 0.45;
/** Fewer craters than this are too far apart to share much relief. */
const FEWEST_FOR_RELIEF = 200;
const CRATERS_A_TERM = 4;

/** The harmonics up to degree 2 that these craters can tell apart, made orthonormal over them; a value for every crater. */
function shapeTerms(ups: readonly Vec3[], measured: readonly number[]): Float64Array[] {
  const terms: Float64Array[] = [];
  for (const { degree, at } of HARMONICS) {
    if (degree > 0 && CRATERS_A_TERM * (degree + 1) ** 2 > measured.length) break;
    const whole: Float64Array = Float64Array.from(ups, at);
    const rest = terms.reduce((left, term) => plus(left, term, -meanProduct(left, term, measured)), whole);
    const size = Math.sqrt(meanProduct(rest, rest, measured));
    if (size > 1e-3) terms.push(scaled(rest, 1 / size));
  }
  return terms;
}

function meanProduct(a: ArrayLike<number>, b: ArrayLike<number>, over: readonly number[]): number {
  return over.reduce((total, crater) => total + a[crater] * b[crater], 0) / over.length;
}

/** On a map that keeps distances from the middle of the near side. */
function mapPlace([x, y, z]: Vec3): [number, number] {
  const stretch = Math.atan2(Math.hypot(y, z), x) / (Math.hypot(y, z) || 1);
  return [stretch * y, stretch * z];
}

/**
 * `control.heights: broad`. The list gives only its best surface of degree 2. The relief about that surface has an rms
 * of `sigmaKm`, and is partly smooth, so that a thousand neighbours are not taken for a thousand facts.
 */
export function broadShape(
  ups: readonly Vec3[],
  listedKm: readonly number[],
  measured: readonly number[],
  sigmaKm: number,
  shapeSigmaKm: number,
): { radiiKm: Float64Array; ownSigmaKm: number; block: ParameterBlock } {
  const terms = shapeTerms(ups, measured);
  const radiiKm = terms.reduce(
    (total, term) => plus(total, term, meanProduct(listedKm, term, measured)),
    new Float64Array(ups.length),
  );
  const places = ups.map(mapPlace);
  const onGrid = measured.length < FEWEST_FOR_RELIEF ? [] : measured;
  const along = (axis: number): number[] => onGrid.map((crater) => places[crater][axis]);
  const grid = new SplineGrid(SPACING_RAD, Math.PI, along(0), along(1));
  const { nodes } = grid;
  const ownSigmaKm = sigmaKm * Math.sqrt(nodes.length > 0 ? 1 - SMOOTH_SHARE : 1);

  const nodeKm2 = (SMOOTH_SHARE / KEPT_SHARE) * sigmaKm ** 2;
  const ofNodes = inverse(
    nodes.flatMap(([x, y]) => nodes.map(([p, q]) => nodeKm2 * Math.exp(-Math.hypot(x - p, y - q) / REACH_RAD))),
  );
  const size = nodes.length + terms.length;
  const weight = new Float64Array(size * size);
  nodes.forEach((_, i) => weight.set(ofNodes.subarray(i * nodes.length, (i + 1) * nodes.length), i * size));
  // The list holds each term of the whole surface: its own parameter, and what the relief adds to it.
  const termKm2 = shapeSigmaKm ** 2 / terms.length + ownSigmaKm ** 2 / measured.length;
  terms.forEach((term, t) => {
    const row = new Float64Array(size);
    row[nodes.length + t] = 1;
    for (const crater of onGrid)
      grid.visit(...places[crater], (node, share) => (row[node] += (share * term[crater]) / measured.length));
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) weight[i * size + j] += (row[i] * row[j]) / termKm2;
  });

  const onControl: ParameterBlock["onControl"] = (crater, add) => {
    grid.visit(...places[crater], (node, share) => add(node, scale(ups[crater], share)));
    terms.forEach((term, t) => add(nodes.length + t, scale(ups[crater], term[crater])));
  };
  return { radiiKm, ownSigmaKm, block: { source: "control", size, weight, onControl } };
}
