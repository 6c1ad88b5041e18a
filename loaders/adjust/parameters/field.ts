import { inverse, type Square } from "../../maths/small.js";
import { SplineGrid } from "../../maths/spline-grid.js";
import type { Linearisation } from "../linearise.js";
import type { MeasurementPartials, ParameterBlock } from "./block.js";

/** How the errors that neighbours share are correlated: as exp(−distance / reach). */
export interface FieldShape {
  /** In lunar radii. */
  reach: number;
  /** The share that is the gradient of a potential, as a layer of air makes it. That part's motion across a line tells its motion along it. */
  potential: number;
}

/** A smooth shift of one frame's craters: X and Y at each node of a grid over the disc, in arcseconds. */
export interface FieldBlock extends ParameterBlock {
  grid: SplineGrid;
  covariance: Square;
}

/** Craters stand a little beyond the limb at most. */
const REACH = 1.1;

export function gridOver({ adjustment, u, v }: Linearisation, frame: number, spacing: number): SplineGrid {
  const [from, to] = adjustment.measurements.byFrame.start.subarray(frame);
  return new SplineGrid(spacing, REACH, u.subarray(from, to), v.subarray(from, to));
}

export function fieldPartials({ u, v }: Linearisation, grid: SplineGrid): MeasurementPartials {
  return (m, add) =>
    grid.visit(u[m], v[m], (node, weight) => {
      add(2 * node, weight, 0);
      add(2 * node + 1, 0, weight);
    });
}

/** Of the nodes, for unit variance. */
export function fieldCorrelation({ nodes }: SplineGrid, { reach, potential }: FieldShape): Square {
  const size = 2 * nodes.length;
  const result = new Float64Array(size * size);
  nodes.forEach(([x, y], i) =>
    nodes.forEach(([p, q], j) => {
      const distance = Math.sqrt((x - p) ** 2 + (y - q) ** 2);
      const across = Math.exp(-distance / reach);
      // A gradient's correlation along the line is the derivative of distance times that across it.
      const along = i === j ? 0 : (-potential * across) / (reach * distance);
      const at = 2 * i * size + 2 * j;
      result[at] = across + along * (x - p) ** 2;
      result[at + 1] = result[at + size] = along * (x - p) * (y - q);
      result[at + size + 1] = across + along * (y - q) ** 2;
    }),
  );
  return result;
}

export function fieldBlock(linearised: Linearisation, frame: number, grid: SplineGrid, covariance: Square): FieldBlock {
  return {
    source: "neighbours",
    size: 2 * grid.nodes.length,
    weight: inverse(covariance),
    grid,
    covariance,
    onMeasurements: new Map([[frame, fieldPartials(linearised, grid)]]),
  };
}
