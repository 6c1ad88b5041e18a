import type { Residuals } from "../adjust/residuals.js";
import type { Structure } from "../adjust/structure.js";
import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../maths/units.js";
import { addCoded, type Coded } from "../schema/coded.js";
import type { ColumnDeclaration } from "../schema/declare.js";
import { RESIDUALS } from "../schema/residuals.js";
import type { Table } from "../schema/table.js";
import type { Outcome } from "./outcome.js";
import { pixelSteps } from "./pixels.js";

type Declared = (typeof RESIDUALS)["columns"];
type PixelName = Extract<keyof Declared, `${string}_px`>;
type FloatName = { [Name in keyof Declared]: Declared[Name]["type"] extends "float" ? Name : never }[keyof Declared];
type CodedName = "exposure" | "id" | "solution" | "used";
type Columns = Record<Exclude<FloatName, PixelName>, Float32Array> &
  Record<PixelName, Float32Array | (number | null)[]> &
  Record<CodedName, Int32Array>;

interface Solution {
  code: number;
  structure: Structure;
  estimate: Float64Array;
  residuals: Residuals;
  partials: Float32Array;
  /** Null where each measurement is weighted by its own sigma alone. */
  weights: Float32Array | null;
}

/** A solution has a residual wherever both the crater and the frame have a place, from the solution or from stars. */
function measurementsIn({ adjusted: { adjustment } }: Outcome, { craterSolved, frameSolved }: Structure): Int32Array {
  const { count, byCrater, byFrame } = adjustment.measurements;
  const placed = frameSolved.map((solved, frame) => (adjustment.constraints[frame] ? 1 : solved));
  const chosen = new Int32Array(count);
  let length = 0;
  for (let m = 0; m < count; m++)
    if (craterSolved[byCrater.groupOf[m]] && placed[byFrame.groupOf[m]]) chosen[length++] = m;
  return chosen.subarray(0, length);
}

function pick(to: Float32Array, from: Float32Array, chosen: Int32Array, width: number, offset: number): void {
  for (let i = 0; i < chosen.length; i++) to[i] = from[width * chosen[i] + offset];
}

/** Column by column, so that each pass reads one array and writes one. */
function copyColumns(
  columns: Columns,
  first: number,
  chosen: Int32Array,
  { residuals, partials, weights }: Solution,
): void {
  const isWhole = chosen.length === residuals.x.length;
  const copy = (to: Float32Array, from: Float32Array, width = 1, offset = 0): void =>
    isWhole && width === 1 ? to.set(from, first) : pick(to.subarray(first), from, chosen, width, offset);
  copy(columns.residual_x_arcsec, residuals.x);
  copy(columns.residual_y_arcsec, residuals.y);
  copy(columns.standardised_x, residuals.standardisedX);
  copy(columns.standardised_y, residuals.standardisedY);
  copy(columns.statistic, residuals.statistic);
  copy(columns.redundancy, residuals.redundancy);
  // The kernel's axes x, y, z are ζ, ξ, η.
  [columns.dx_dzeta, columns.dx_dxi, columns.dx_deta, columns.dy_dzeta, columns.dy_dxi, columns.dy_deta].forEach(
    (to, i) => copy(to, partials, 6, i),
  );
  if (weights) [columns.weight_xx, columns.weight_xy, columns.weight_yy].forEach((to, i) => copy(to, weights, 3, i));
}

function deriveColumns(
  { adjusted }: Outcome,
  columns: Columns,
  first: number,
  chosen: Int32Array,
  solution: Solution,
): void {
  const { frames, byFrame, byCrater, xArcsec, yArcsec, weights } = adjusted.adjustment.measurements;
  const { misfitX, misfitY, residualX, residualY } = adjusted.joint.linearised;
  const { estimate, structure, residuals } = solution;

  columns.solution.fill(solution.code, first, first + chosen.length);
  let i = 0;
  frames.forEach(({ circumstances: { moon, instrument }, plate, prior, toStandard }, frame) => {
    const { pixelMm } = instrument;
    const [xByX, xByY, , yByX, yByY] = pixelSteps(toStandard, (pixelMm ?? 1) / RAD_PER_ARCSEC);
    const metresPerArcsec = 1000 * moon.distanceKm * RAD_PER_ARCSEC;
    const [sunX, sunY, sunZ] = moon.towardsSun;
    const [start, end] = [byFrame.start[frame], byFrame.start[frame + 1]];
    for (; i < chosen.length && chosen[i] < end; i++) {
      const m = chosen[i];
      const row = first + i;
      const at = 3 * byCrater.groupOf[m];
      const radiusKm = Math.sqrt(
        estimate[at] * estimate[at] + estimate[at + 1] * estimate[at + 1] + estimate[at + 2] * estimate[at + 2],
      );
      columns.exposure[row] = frame;
      columns.id[row] = byCrater.groupOf[m];
      columns.used[row] = structure.used[m];
      columns.x_mm[row] = plate.craters.xMm[m - start];
      columns.y_mm[row] = plate.craters.yMm[m - start];
      // A starless photograph has no place on the sky but the one that its corrections give it.
      columns.standard_x_arcsec[row] = prior ? xArcsec[m] : xArcsec[m] - misfitX[m] + residualX[m];
      columns.standard_y_arcsec[row] = prior ? yArcsec[m] : yArcsec[m] - misfitY[m] + residualY[m];
      columns.residual_x_m[row] = residuals.x[m] * metresPerArcsec;
      columns.residual_y_m[row] = residuals.y[m] * metresPerArcsec;
      columns.sun_altitude_deg[row] =
        Math.asin((sunX * estimate[at] + sunY * estimate[at + 1] + sunZ * estimate[at + 2]) / radiusKm) / RAD_PER_DEG;
      if (!solution.weights) columns.weight_xx[row] = columns.weight_yy[row] = weights[m];
      if (pixelMm === null) continue;
      columns.x_px[row] = Math.fround(plate.craters.xMm[m - start] / pixelMm);
      columns.y_px[row] = Math.fround(plate.craters.yMm[m - start] / pixelMm);
      columns.residual_x_px[row] = Math.fround(xByX * residuals.x[m] + xByY * residuals.y[m]);
      columns.residual_y_px[row] = Math.fround(yByX * residuals.x[m] + yByY * residuals.y[m]);
    }
  });
}

export function residualsTable(outcome: Outcome): Table<typeof RESIDUALS> {
  const { independent, joint } = outcome.adjusted;
  const solutions: Solution[] = [
    { ...independent, code: 0 },
    { ...joint, code: 1, partials: joint.linearised.partials, weights: null },
  ];
  const chosen = solutions.map(({ structure }) => measurementsIn(outcome, structure));
  const length = chosen[0].length + chosen[1].length;
  const { frames } = outcome.adjusted.adjustment.measurements;
  const withPixels = frames.filter(({ circumstances }) => circumstances.instrument.pixelMm !== null).length;
  const cells: Record<string, Coded["cells"] | undefined> = {
    exposure: frames.map(({ circumstances }) => circumstances.exposure.id),
    id: outcome.campaign.craters.map(({ id }) => id),
    solution: ["independent", "joint"],
    used: [false, true],
  };
  const blank = (name: string, { nullable }: ColumnDeclaration): ArrayLike<number | null> => {
    if (nullable && withPixels === 0) cells[name] = [null];
    if (cells[name]) return new Int32Array(length);
    return nullable && withPixels < frames.length ? new Array<null>(length).fill(null) : new Float32Array(length);
  };
  const filled = Object.fromEntries(
    Object.entries(RESIDUALS.columns).map(([name, column]) => [name, blank(name, column)]),
  ) as Columns;
  solutions.forEach((solution, i) => {
    const first = i * chosen[0].length;
    copyColumns(filled, first, chosen[i], solution);
    deriveColumns(outcome, filled, first, chosen[i], solution);
  });
  const columns: Record<string, unknown> = {};
  for (const [name, values] of Object.entries(filled)) {
    if (cells[name]) addCoded(columns, name, { cells: cells[name], codes: values as Int32Array });
    else columns[name] = values;
  }
  return { declaration: RESIDUALS, length, columns: columns as Table<typeof RESIDUALS>["columns"] };
}
