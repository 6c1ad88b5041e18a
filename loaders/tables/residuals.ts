import { removeDistortion } from "../adjust/solved-distortion.js";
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
  { members, firstRow }: Stretch,
  { residuals, partials, weights }: Solution,
): void {
  const isUnbroken = members[members.length - 1] - members[0] === members.length - 1;
  const copy = (to: Float32Array, from: Float32Array, width = 1, offset = 0): void =>
    isUnbroken && width === 1
      ? to.set(from.subarray(members[0], members[0] + members.length), firstRow)
      : pick(to.subarray(firstRow), from, members, width, offset);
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

/** One frame's measurements among the chosen, and the row of the first. */
interface Stretch {
  frame: number;
  members: Int32Array;
  firstRow: number;
}

function writePlaces({ adjusted }: Outcome, columns: Columns, { frame, members, firstRow }: Stretch): void {
  const { frames, byFrame, byCrater, xArcsec, yArcsec } = adjusted.adjustment.measurements;
  const { misfitX, misfitY, residualX, residualY } = adjusted.joint.linearised;
  const { id, x_mm, y_mm, standard_x_arcsec, standard_y_arcsec } = columns;
  const { prior, plate } = frames[frame];
  const [{ xMm, yMm }, start] = [plate.craters, byFrame.start[frame]];
  columns.exposure.fill(frame, firstRow, firstRow + members.length);
  for (let i = 0, row = firstRow; i < members.length; i++, row++) {
    const m = members[i];
    id[row] = byCrater.groupOf[m];
    x_mm[row] = xMm[m - start];
    y_mm[row] = yMm[m - start];
    // A starless photograph has no place on the sky but the one that its corrections give it.
    standard_x_arcsec[row] = prior ? xArcsec[m] : xArcsec[m] - misfitX[m] + residualX[m];
    standard_y_arcsec[row] = prior ? yArcsec[m] : yArcsec[m] - misfitY[m] + residualY[m];
  }
  removeDistortion(
    adjusted,
    frame,
    members,
    standard_x_arcsec.subarray(firstRow),
    standard_y_arcsec.subarray(firstRow),
  );
}

function writeOnMoon(
  { adjusted }: Outcome,
  columns: Columns,
  { frame, members, firstRow }: Stretch,
  solution: Solution,
): void {
  const { frames, byCrater, weights } = adjusted.adjustment.measurements;
  const { used, residual_x_m, residual_y_m, sun_altitude_deg, weight_xx, weight_yy } = columns;
  const { estimate, structure, residuals } = solution;
  const { moon } = frames[frame].circumstances;
  const metresPerArcsec = 1000 * moon.distanceKm * RAD_PER_ARCSEC;
  const [sunX, sunY, sunZ] = moon.towardsSun;
  for (let i = 0, row = firstRow; i < members.length; i++, row++) {
    const m = members[i];
    const at = 3 * byCrater.groupOf[m];
    const x = estimate[at];
    const y = estimate[at + 1];
    const z = estimate[at + 2];
    used[row] = structure.used[m];
    residual_x_m[row] = residuals.x[m] * metresPerArcsec;
    residual_y_m[row] = residuals.y[m] * metresPerArcsec;
    sun_altitude_deg[row] =
      Math.asin((sunX * x + sunY * y + sunZ * z) / Math.sqrt(x * x + y * y + z * z)) / RAD_PER_DEG;
    if (!solution.weights) weight_xx[row] = weight_yy[row] = weights[m];
  }
}

function writePixels(
  { adjusted }: Outcome,
  columns: Columns,
  { frame, members, firstRow }: Stretch,
  { residuals }: Solution,
): void {
  const { frames, byFrame } = adjusted.adjustment.measurements;
  const { circumstances, plate, toStandard } = frames[frame];
  const { pixelMm } = circumstances.instrument;
  if (pixelMm === null) return;
  const [xByX, xByY, , yByX, yByY] = pixelSteps(toStandard, pixelMm / RAD_PER_ARCSEC);
  const start = byFrame.start[frame];
  members.forEach((m, i) => {
    const row = firstRow + i;
    columns.x_px[row] = Math.fround(plate.craters.xMm[m - start] / pixelMm);
    columns.y_px[row] = Math.fround(plate.craters.yMm[m - start] / pixelMm);
    columns.residual_x_px[row] = Math.fround(xByX * residuals.x[m] + xByY * residuals.y[m]);
    columns.residual_y_px[row] = Math.fround(yByX * residuals.x[m] + yByY * residuals.y[m]);
  });
}

/** A frame at a time, so that its arrays are still in the cache for each column. */
function writeSolution(
  outcome: Outcome,
  columns: Columns,
  first: number,
  chosen: Int32Array,
  solution: Solution,
): void {
  const { start } = outcome.adjusted.adjustment.measurements.byFrame;
  columns.solution.fill(solution.code, first, first + chosen.length);
  for (let frame = 0, from = 0; from < chosen.length; frame++) {
    let to = Math.min(chosen.length, from + start[frame + 1] - start[frame]);
    while (to > from && chosen[to - 1] >= start[frame + 1]) to--;
    const stretch = { frame, members: chosen.subarray(from, to), firstRow: first + from };
    copyColumns(columns, stretch, solution);
    writePlaces(outcome, columns, stretch);
    writeOnMoon(outcome, columns, stretch, solution);
    writePixels(outcome, columns, stretch, solution);
    from = to;
  }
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
  solutions.forEach((solution, i) => writeSolution(outcome, filled, i * chosen[0].length, chosen[i], solution));
  const columns: Record<string, unknown> = {};
  for (const [name, values] of Object.entries(filled)) {
    if (cells[name]) addCoded(columns, name, { cells: cells[name], codes: values as Int32Array });
    else columns[name] = values;
  }
  return { declaration: RESIDUALS, length, columns: columns as Table<typeof RESIDUALS>["columns"] };
}
