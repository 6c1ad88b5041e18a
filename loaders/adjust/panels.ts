import { padded } from "../maths/dense/workspace.js";
import { blockOf, propagate, scaled, type Square, squareAt, times, transposed } from "../maths/small.js";
import { phaseAngleDeg } from "../sky/moon.js";
import type { EliminatedCovariances, Elimination, Reduced, Split } from "./elimination.js";

/** A few frames, and just the dense columns that they touch. */
interface Panel {
  frames: number[];
  /** Padded. */
  rows: number;
  width: number;
  /** The dense columns, ascending, and the panel's own number for each dense column. */
  columns: Int32Array;
  local: Int32Array;
}

const PANEL_FRAMES = 42;

function* panelsOf({ normals, eliminated, columnOf, calibrationColumn, size }: Split): Generator<Panel> {
  const { measurements } = normals.linearised.adjustment;
  const { byFrame, byCrater } = measurements;
  // Frames of like phase show much the same craters.
  const phasesDeg = measurements.frames.map(({ circumstances }) => phaseAngleDeg(circumstances.moon));
  const ordered = eliminated.solved.toSorted((a, b) => phasesDeg[a] - phasesDeg[b]);
  for (let first = 0; first < ordered.length; first += PANEL_FRAMES) {
    const frames = ordered.slice(first, first + PANEL_FRAMES);
    const touched = new Uint8Array(size);
    for (const frame of frames) {
      // Rejected measurements count too: their test needs the same covariances.
      for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
        const column = columnOf[byCrater.groupOf[m]];
        if (column >= 0 && !touched[column]) touched.fill(1, column, column + 3);
      }
      const link = normals.links.get(frame);
      if (link) touched.fill(1, calibrationColumn + 6 * link.calibration, calibrationColumn + 6 * link.calibration + 6);
    }
    const columns = new Int32Array(size).map((_, column) => column).filter((column) => touched[column]);
    const local = new Int32Array(size);
    columns.forEach((column, i) => (local[column] = i));
    yield { frames, rows: padded(6 * frames.length), width: padded(columns.length), columns, local };
  }
}

/** Writes measurement m's two rows of partials by its frame, over σ² and times the frame's L⁻ᵀ. */
function whiten({ normals, factors }: Split, frame: number, m: number, rows: Float64Array): void {
  const { u, v } = normals.linearised;
  const weight = normals.linearised.adjustment.measurements.weights[m];
  for (let i = 0; i < 6; i++) {
    const l = 36 * frame + 6 * i;
    rows[i] = weight * (factors[l] + factors[l + 1] * u[m] + factors[l + 2] * v[m]);
    rows[6 + i] = weight * (factors[l + 3] + factors[l + 4] * u[m] + factors[l + 5] * v[m]);
  }
}

/** Writes the panel's part of F. Entry (r, c) goes to workAt + r·rowStep + c·columnStep. */
function fillPanel(
  { split, space: { values }, workAt }: Reduced,
  panel: Panel,
  rowStep: number,
  columnStep: number,
): void {
  const { columnOf, normals } = split;
  const { partials, adjustment } = normals.linearised;
  const { byFrame, byCrater } = adjustment.measurements;
  const own = new Float64Array(12);
  values.fill(0, workAt, workAt + panel.rows * panel.width);
  panel.frames.forEach((frame, place) => {
    const top = workAt + 6 * place * rowStep;
    for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
      if (!normals.structure.used[m]) continue;
      whiten(split, frame, m, own);
      const at = top + panel.local[columnOf[byCrater.groupOf[m]]] * columnStep;
      for (let i = 0; i < 6; i++) {
        for (let j = 0; j < 3; j++)
          values[at + i * rowStep + j * columnStep] +=
            own[i] * partials[6 * m + j] + own[6 + i] * partials[6 * m + 3 + j];
      }
    }
    const link = normals.links.get(frame);
    if (!link) return;
    const at = top + panel.local[split.calibrationColumn + 6 * link.calibration] * columnStep;
    times(blockOf(split.factors, frame, 36), link.block).forEach(
      (value, i) => (values[at + Math.floor(i / 6) * rowStep + (i % 6) * columnStep] = value),
    );
  });
}

function subtract(reduced: Reduced): void {
  const { split, space, scratchAt, workAt } = reduced;
  const { values } = space;
  for (const panel of panelsOf(split)) {
    const { rows, width, columns } = panel;
    const turned = { start: workAt, stride: rows };
    fillPanel(reduced, panel, 1, rows);
    values.fill(0, scratchAt, scratchAt + width * width);
    space.multiplyAdd({ start: scratchAt, stride: width }, turned, turned, width, width, rows, 1, true);
    for (let i = 0; i < columns.length; i++) {
      const [to, from] = [columns[i] * split.size, scratchAt + i * width];
      for (let j = 0; j <= i; j++) values[to + columns[j]] -= values[from + j];
    }
  }
}

/** W = F Q, over the panel's own columns. */
function multiplyPanel(reduced: Reduced, panel: Panel, productAt: number): void {
  const { split, space, scratchAt, workAt } = reduced;
  const { values } = space;
  const { rows, width, columns } = panel;
  for (let i = 0; i < columns.length; i++) {
    const [from, to] = [columns[i] * split.size, scratchAt + i * width];
    for (let j = 0; j < columns.length; j++) values[to + j] = values[from + columns[j]];
  }
  fillPanel(reduced, panel, width, 1);
  values.fill(0, productAt, productAt + rows * width);
  const block = (start: number): { start: number; stride: number } => ({ start, stride: width });
  space.multiplyAdd(block(productAt), block(workAt), block(scratchAt), rows, width, width, 1);
}

/** I + W Fᵀ for one frame's rows. */
function whitenedCovariance(values: Float64Array, productAt: number, panelAt: number, width: number): Square {
  const result = new Float64Array(36);
  for (let i = 0; i < 6; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = i === j ? 1 : 0;
      for (let k = 0; k < width; k++) sum += values[productAt + i * width + k] * values[panelAt + j * width + k];
      result[6 * i + j] = result[6 * j + i] = sum;
    }
  }
  return result;
}

/** Each measurement takes its own piece of −L⁻ᵀ W. */
function writeCrossTerms(
  { split, space: { values } }: Reduced,
  panel: Panel,
  frame: number,
  rowsAt: number,
  cross: Float64Array,
): void {
  const { partials, adjustment } = split.normals.linearised;
  const { byFrame, byCrater } = adjustment.measurements;
  const own = new Float64Array(12);
  for (let m = byFrame.start[frame]; m < byFrame.start[frame + 1]; m++) {
    const column = split.columnOf[byCrater.groupOf[m]];
    if (column < 0) continue;
    whiten(split, frame, m, own);
    for (let i = 0; i < 6; i++) {
      const at = rowsAt + i * panel.width + panel.local[column];
      let x = 0;
      let y = 0;
      for (let j = 0; j < 3; j++) {
        x += values[at + j] * partials[6 * m + j];
        y += values[at + j] * partials[6 * m + 3 + j];
      }
      cross[3 * m] -= 2 * own[i] * x;
      cross[3 * m + 1] -= own[i] * y + own[6 + i] * x;
      cross[3 * m + 2] -= 2 * own[6 + i] * y;
    }
  }
}

function covariances(reduced: Reduced): EliminatedCovariances {
  const { split, space, workAt } = reduced;
  const { normals, eliminated, factors, calibrationColumn, size } = split;
  const blocks = new Float64Array(eliminated.normal.length);
  const cross = new Float64Array(3 * normals.linearised.adjustment.measurements.count);
  const withCalibration = new Map<number, Square>();
  const productAt = workAt + 6 * PANEL_FRAMES * size;
  for (const panel of panelsOf(split)) {
    multiplyPanel(reduced, panel, productAt);
    panel.frames.forEach((frame, place) => {
      const top = 6 * place * panel.width;
      const back = transposed(blockOf(factors, frame, 36));
      blocks.set(
        propagate(back, whitenedCovariance(space.values, productAt + top, workAt + top, panel.width)),
        36 * frame,
      );
      writeCrossTerms(reduced, panel, frame, productAt + top, cross);
      const link = normals.links.get(frame);
      if (!link) return;
      const at = productAt + top + panel.local[calibrationColumn + 6 * link.calibration];
      withCalibration.set(frame, scaled(times(back, squareAt(space.values, at, panel.width, 6)), -1));
    });
  }
  return { blocks, cross, withCalibration };
}

/** Dense products over many frames at once, since a matrix of all craters is too large for the cache. */
export const FRAME_PANELS: Elimination = { workDoubles: (size) => 12 * PANEL_FRAMES * size, subtract, covariances };
