import { padded } from "../maths/dense/workspace.js";
import { type Square, times } from "../maths/small.js";
import { membersOf } from "./measurements.js";
import type { Normals, Side } from "./normals.js";

/** How the unknowns are split: one side is eliminated block by block, and the rest make a dense matrix. */
export interface Split {
  normals: Normals;
  eliminated: Side;
  kept: Side;
  /** L⁻¹ of each eliminated block, by block. */
  factors: Square[];
  /** The first dense column of each kept block, or −1, and of the calibrations. */
  columnOf: Int32Array;
  calibrationColumn: number;
  /** Of the dense matrix, padded. */
  size: number;
}

/** A few eliminated blocks, and just the dense columns that they touch. A lit half of the Moon touches about half. */
export interface Panel {
  blocks: number[];
  /** Padded. */
  rows: number;
  width: number;
  /** The dense columns, ascending, and the panel's own number for each dense column. */
  columns: Int32Array;
  local: Int32Array;
}

export const PANEL_ROWS = 252;

/** The links that leave an eliminated block for a calibration. Craters have none. */
export function linkOf(
  { normals, eliminated }: Split,
  block: number,
): { calibration: number; block: Square } | undefined {
  return eliminated === normals.frames ? normals.links.get(block) : undefined;
}

export function* panelsOf(split: Split): Generator<Panel> {
  const { eliminated, kept, columnOf, calibrationColumn } = split;
  const perPanel = PANEL_ROWS / eliminated.size;
  for (let first = 0; first < eliminated.solved.length; first += perPanel) {
    const blocks = eliminated.solved.slice(first, first + perPanel);
    const touched = new Uint8Array(split.size);
    for (const block of blocks) {
      // Rejected measurements count too: their test needs the same covariances.
      for (const m of membersOf(eliminated.grouping, block)) {
        const column = columnOf[kept.grouping.groupOf[m]];
        if (column >= 0 && !touched[column]) touched.fill(1, column, column + kept.size);
      }
      const link = linkOf(split, block);
      if (link) touched.fill(1, calibrationColumn + 6 * link.calibration, calibrationColumn + 6 * link.calibration + 6);
    }
    const columns = new Int32Array(split.size).map((_, column) => column).filter((column) => touched[column]);
    const local = new Int32Array(split.size);
    columns.forEach((column, i) => (local[column] = i));
    yield { blocks, rows: padded(blocks.length * eliminated.size), width: padded(columns.length), columns, local };
  }
}

/** Writes measurement m's partials by its eliminated block, times that block's L⁻ᵀ, as two rows. */
export function whitenedJacobian({ eliminated, factors }: Split, block: number, m: number, rows: Float64Array): void {
  const { size } = eliminated;
  const factor = factors[block];
  eliminated.jacobian(m, rows);
  for (let i = size - 1; i >= 0; i--) {
    let x = 0;
    let y = 0;
    for (let j = 0; j <= i; j++) {
      x += factor[i * size + j] * rows[j];
      y += factor[i * size + j] * rows[size + j];
    }
    rows[i] = x;
    rows[size + i] = y;
  }
}

/** Writes F = L⁻¹ C, where C is the panel's part of the off-diagonal block. Entry (r, c) goes to start + r·rowStep + c·columnStep. */
export function fillPanel(
  split: Split,
  panel: Panel,
  values: Float64Array,
  start: number,
  rowStep: number,
  columnStep: number,
): void {
  const { eliminated, kept, columnOf, normals } = split;
  const { used } = normals.structure;
  const [own, other] = [new Float64Array(12), new Float64Array(12)];
  const [ownSize, otherSize] = [eliminated.size, kept.size];
  values.fill(0, start, start + panel.rows * panel.width);
  panel.blocks.forEach((block, place) => {
    const top = start + place * ownSize * rowStep;
    const members = membersOf(eliminated.grouping, block);
    for (let n = 0; n < members.length; n++) {
      const m = members[n];
      if (!used[m]) continue;
      whitenedJacobian(split, block, m, own);
      kept.jacobian(m, other);
      const at = top + panel.local[columnOf[kept.grouping.groupOf[m]]] * columnStep;
      for (let i = 0; i < ownSize; i++) {
        for (let j = 0; j < otherSize; j++)
          values[at + i * rowStep + j * columnStep] += own[i] * other[j] + own[ownSize + i] * other[otherSize + j];
      }
    }
    const link = linkOf(split, block);
    if (!link) return;
    const at = top + panel.local[split.calibrationColumn + 6 * link.calibration] * columnStep;
    times(split.factors[block], link.block).forEach(
      (value, i) => (values[at + Math.floor(i / 6) * rowStep + (i % 6) * columnStep] = value),
    );
  });
}
