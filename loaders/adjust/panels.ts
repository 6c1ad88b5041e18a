import { type Block, padded } from "../maths/dense/workspace.js";
import { blockOf, propagate, type Square, transposed } from "../maths/small.js";
import { phaseAngleDeg } from "../sky/moon.js";
import {
  type EliminatedCovariances,
  type Elimination,
  type Reduced,
  type Split,
  whitenShared,
  writeSharedCovariance,
} from "./elimination.js";

/** A few of the eliminated blocks, and just the dense columns that they touch. */
interface Panel {
  blocks: number[];
  /** Padded. */
  rows: number;
  width: number;
  /** The dense columns, ascending, and the panel's own number for each dense column. */
  columns: Int32Array;
  local: Int32Array;
}

const PANEL_ROWS = 252;

/** Frames of like phase show much the same craters, and craters of like longitude are lit on the same frames. */
function likeWithLike({ normals: { linearised, frames }, eliminated }: Split): number[] {
  const keys =
    eliminated === frames
      ? linearised.adjustment.measurements.frames.map(({ circumstances }) => phaseAngleDeg(circumstances.moon))
      : linearised.placeKm.filter((_, i) => i % 3 === 1);
  return eliminated.solved.toSorted((a, b) => keys[a] - keys[b]);
}

function* panelsOf(split: Split): Generator<Panel> {
  const { eliminated, kept, columnOf, sharedColumn, size } = split;
  const { grouping, withShared } = eliminated;
  const ordered = likeWithLike(split);
  for (let first = 0; first < ordered.length; first += PANEL_ROWS / eliminated.size) {
    const blocks = ordered.slice(first, first + PANEL_ROWS / eliminated.size);
    const touched = new Uint8Array(size);
    for (const block of blocks) {
      // Rejected measurements count too: their test needs the same covariances.
      for (let n = grouping.start[block]; n < grouping.start[block + 1]; n++) {
        const column = columnOf[kept.grouping.groupOf[grouping.members[n]]];
        if (column >= 0 && !touched[column]) touched.fill(1, column, column + kept.size);
      }
      for (let entry = withShared.start[block]; entry < withShared.start[block + 1]; entry++)
        touched[sharedColumn + withShared.column[entry]] = 1;
    }
    const columns = new Int32Array(size).map((_, column) => column).filter((column) => touched[column]);
    const local = new Int32Array(size);
    columns.forEach((column, i) => (local[column] = i));
    yield { blocks, rows: padded(eliminated.size * blocks.length), width: padded(columns.length), columns, local };
  }
}

const [raw, own, other] = [new Float64Array(12), new Float64Array(12), new Float64Array(12)];

/** Writes measurement m's partials by the kept side to `other`, and to `own` those by its block, over σ² and times L⁻ᵀ. */
function whiten({ normals, eliminated, kept, factors }: Split, block: number, m: number): void {
  const { size } = eliminated;
  const weight = normals.linearised.adjustment.measurements.weights[m];
  eliminated.writePartials(m, raw);
  kept.writePartials(m, other);
  for (let i = 0; i < size; i++) {
    const l = size * (size * block + i);
    let x = 0;
    let y = 0;
    for (let j = 0; j <= i; j++) {
      x += factors[l + j] * raw[j];
      y += factors[l + j] * raw[size + j];
    }
    own[i] = weight * x;
    own[size + i] = weight * y;
  }
}

/** Writes the panel's part of F. Entry (r, c) goes to workAt + r·rowStep + c·columnStep. */
function fillPanel(
  { split, space: { values }, workAt }: Reduced,
  panel: Panel,
  rowStep: number,
  columnStep: number,
): void {
  const { columnOf, sharedColumn, normals, eliminated, kept } = split;
  const { size, grouping, withShared } = eliminated;
  values.fill(0, workAt, workAt + panel.rows * panel.width);
  panel.blocks.forEach((block, place) => {
    const top = workAt + size * place * rowStep;
    for (let n = grouping.start[block]; n < grouping.start[block + 1]; n++) {
      const m = grouping.members[n];
      if (!normals.structure.used[m]) continue;
      whiten(split, block, m);
      const at = top + panel.local[columnOf[kept.grouping.groupOf[m]]] * columnStep;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < kept.size; j++)
          values[at + i * rowStep + j * columnStep] += own[i] * other[j] + own[size + i] * other[kept.size + j];
      }
    }
    for (let entry = withShared.start[block]; entry < withShared.start[block + 1]; entry++) {
      const at = top + panel.local[sharedColumn + withShared.column[entry]] * columnStep;
      whitenShared(split, block, entry, values, at, rowStep);
    }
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
  const block = (start: number): Block => ({ start, stride: width });
  space.multiplyAdd(block(productAt), block(workAt), block(scratchAt), rows, width, width, 1);
}

/** I + W Fᵀ for one block's rows. */
function whitenedCovariance(
  values: Float64Array,
  productAt: number,
  panelAt: number,
  width: number,
  size: number,
): Square {
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = i === j ? 1 : 0;
      for (let k = 0; k < width; k++) sum += values[productAt + i * width + k] * values[panelAt + j * width + k];
      result[size * i + j] = result[size * j + i] = sum;
    }
  }
  return result;
}

/** Each measurement takes its own piece of −L⁻ᵀ W. */
function writeCrossTerms(
  { split, space: { values } }: Reduced,
  panel: Panel,
  block: number,
  rowsAt: number,
  cross: Float64Array,
): void {
  const { kept } = split;
  const { size, grouping } = split.eliminated;
  for (let n = grouping.start[block]; n < grouping.start[block + 1]; n++) {
    const m = grouping.members[n];
    const column = split.columnOf[kept.grouping.groupOf[m]];
    if (column < 0) continue;
    whiten(split, block, m);
    for (let i = 0; i < size; i++) {
      const at = rowsAt + i * panel.width + panel.local[column];
      let x = 0;
      let y = 0;
      for (let j = 0; j < kept.size; j++) {
        x += values[at + j] * other[j];
        y += values[at + j] * other[kept.size + j];
      }
      cross[3 * m] -= 2 * own[i] * x;
      cross[3 * m + 1] -= own[i] * y + own[size + i] * x;
      cross[3 * m + 2] -= 2 * own[size + i] * y;
    }
  }
}

function covariances(reduced: Reduced): EliminatedCovariances {
  const { split, space, workAt } = reduced;
  const { normals, eliminated, factors, sharedColumn } = split;
  const { size } = eliminated;
  const { start, column, values } = eliminated.withShared;
  const [blocks, withShared] = [new Float64Array(eliminated.normal.length), new Float64Array(values.length)];
  const cross = new Float64Array(3 * normals.linearised.adjustment.measurements.count);
  const productAt = workAt + PANEL_ROWS * split.size;
  for (const panel of panelsOf(split)) {
    multiplyPanel(reduced, panel, productAt);
    panel.blocks.forEach((block, place) => {
      const top = size * place * panel.width;
      const middle = whitenedCovariance(space.values, productAt + top, workAt + top, panel.width, size);
      blocks.set(propagate(transposed(blockOf(factors, block, size * size)), middle), size * size * block);
      writeCrossTerms(reduced, panel, block, productAt + top, cross);
      for (let entry = start[block]; entry < start[block + 1]; entry++) {
        const at = productAt + top + panel.local[sharedColumn + column[entry]];
        writeSharedCovariance(split, block, entry, space.values, at, panel.width, withShared);
      }
    });
  }
  return { blocks, cross, withShared };
}

/** Dense products over many blocks at once, for a dense matrix that is too large for the cache. */
export const PANELS: Elimination = { workDoubles: (size) => 2 * PANEL_ROWS * size, subtract, covariances };
