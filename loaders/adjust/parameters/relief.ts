import { HARMONICS } from "../../maths/harmonics.js";
import { blockOf, inner, inverse, plus, scaled } from "../../maths/small.js";
import { type FieldShape, SplineGrid } from "../../maths/spline-grid.js";
import { scale, type Vec3 } from "../../maths/vector.js";
import type { ParameterBlock } from "./block.js";

/** The near side's relief at its named craters, on a grid this fine. The nodes have this share of the whole variance. */
const SPACING_RAD = 0.3;
const SHAPE: FieldShape = { smoothShare: 0.9, reach: 0.25 };
const NODE_SHARE = 0.55;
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

/** The smooth part of a relief whose rms is `sigmaKm`, so that a thousand neighbours are not taken for a thousand facts. */
export function reliefBlock(ups: readonly Vec3[], measured: readonly number[], sigmaKm: number): ParameterBlock {
  const places = ups.map(mapPlace);
  const along = (axis: number): number[] => measured.map((crater) => places[crater][axis]);
  const grid = new SplineGrid(SPACING_RAD, Math.PI, along(0), along(1));
  return {
    source: "control",
    size: grid.nodes.length,
    weight: inverse(scaled(grid.covariance(SHAPE), NODE_SHARE * sigmaKm ** 2)),
    onControl: (crater, add) => grid.visit(...places[crater], (node, share) => add(node, scale(ups[crater], share))),
  };
}

/**
 * `control.heights: broad`. The list gives only its best surface of degree 2, to `shapeSigmaKm`. The relief about that
 * surface has an rms of `sigmaKm`.
 */
export function broadShape(
  ups: readonly Vec3[],
  listedKm: readonly number[],
  measured: readonly number[],
  sigmaKm: number,
  shapeSigmaKm: number,
): { radiiKm: Float64Array; blockWith(relief?: ParameterBlock): ParameterBlock } {
  const terms = shapeTerms(ups, measured);
  const radiiKm = terms.reduce(
    (total, term) => plus(total, term, meanProduct(listedKm, term, measured)),
    new Float64Array(ups.length),
  );
  const termKm2 = shapeSigmaKm ** 2 / terms.length + sigmaKm ** 2 / measured.length;

  const blockWith = (relief?: ParameterBlock): ParameterBlock => {
    const nodes = relief?.size ?? 0;
    const size = nodes + terms.length;
    const weight = new Float64Array(size * size);
    for (let node = 0; relief && node < nodes; node++) weight.set(blockOf(relief.weight, node, nodes), node * size);
    // The list holds each term of the whole surface: its own parameter, and what the relief adds to it.
    const rows = terms.map((_, t) => new Float64Array(size).fill(1, nodes + t, nodes + t + 1));
    for (const crater of measured) {
      relief?.onControl?.(crater, (node, moveKm) => {
        const share = inner(moveKm, ups[crater]) / measured.length;
        rows.forEach((row, t) => (row[node] += share * terms[t][crater]));
      });
    }
    for (const row of rows)
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) weight[i * size + j] += (row[i] * row[j]) / termKm2;

    const onControl: ParameterBlock["onControl"] = (crater, add) => {
      relief?.onControl?.(crater, add);
      terms.forEach((term, t) => add(nodes + t, scale(ups[crater], term[crater])));
    };
    return { source: "control", size, weight, onControl };
  };
  return { radiiKm, blockWith };
}
