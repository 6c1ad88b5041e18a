import { plus, propagate, scaled, type Square, times, transposed } from "../maths/small.js";
import { membersOf } from "./measurements.js";
import { fillPanel, linkOf, type Panel, PANEL_ROWS, panelsOf, whitenedJacobian } from "./panels.js";
import type { SchurInverse } from "./schur.js";

/** The parts of the joint covariance that sigmas and tests need. Blocks of what is not solved are zero. */
export interface Marginals {
  /** 3×3 a crater, 6×6 a frame. */
  craters: Float64Array;
  frames: Float64Array;
  /** 6×6 a frame: of its corrections less its calibration's share. */
  ownFrames: Float64Array;
  calibrations: Square[];
  /** For each measurement xx, xy, yy of A Cov(crater, frame) Bᵀ plus its transpose, over the measurement's variance. */
  cross: Float64Array;
}

function squareAt(values: Float64Array, start: number, stride: number, size: number): Square {
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) result[i * size + j] = values[start + i * stride + j];
  return result;
}

/** W = F Q, over the panel's own columns. */
function multiplyPanel({ split, space, scratchAt, panelsAt }: SchurInverse, panel: Panel, productAt: number): void {
  const { values } = space;
  const { rows, width, columns } = panel;
  for (let i = 0; i < columns.length; i++) {
    const [from, to] = [columns[i] * split.size, scratchAt + i * width];
    for (let j = 0; j < columns.length; j++) values[to + j] = values[from + columns[j]];
  }
  fillPanel(split, panel, values, panelsAt, width, 1);
  values.fill(0, productAt, productAt + rows * width);
  const block = (start: number): { start: number; stride: number } => ({ start, stride: width });
  space.multiplyAdd(block(productAt), block(panelsAt), block(scratchAt), rows, width, width, 1);
}

/** I + W Fᵀ for one block's rows. Between L⁻ᵀ and L⁻¹ it is the block's own covariance. */
function whitenedCovariance(
  values: Float64Array,
  productAt: number,
  panelAt: number,
  size: number,
  width: number,
): Square {
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = i === j ? 1 : 0;
      for (let k = 0; k < width; k++) sum += values[productAt + i * width + k] * values[panelAt + j * width + k];
      result[i * size + j] = result[j * size + i] = sum;
    }
  }
  return result;
}

/** The covariance between a block and a kept one is −L⁻ᵀ W; each measurement takes its own piece of it. */
function crossTerms(
  { split, space: { values } }: SchurInverse,
  panel: Panel,
  block: number,
  rowsAt: number,
  cross: Float64Array,
): void {
  const { eliminated, kept, columnOf } = split;
  const [own, other] = [new Float64Array(12), new Float64Array(12)];
  const [ownSize, otherSize] = [eliminated.size, kept.size];
  const members = membersOf(eliminated.grouping, block);
  for (let n = 0; n < members.length; n++) {
    const m = members[n];
    const column = columnOf[kept.grouping.groupOf[m]];
    if (column < 0) continue;
    whitenedJacobian(split, block, m, own);
    kept.jacobian(m, other);
    for (let i = 0; i < ownSize; i++) {
      const at = rowsAt + i * panel.width + panel.local[column];
      let x = 0;
      let y = 0;
      for (let j = 0; j < otherSize; j++) {
        x += values[at + j] * other[j];
        y += values[at + j] * other[otherSize + j];
      }
      cross[3 * m] -= 2 * own[i] * x;
      cross[3 * m + 1] -= own[i] * y + own[ownSize + i] * x;
      cross[3 * m + 2] -= 2 * own[ownSize + i] * y;
    }
  }
}

export function marginalsOf(inverse: SchurInverse): Marginals {
  const { split, space, panelsAt } = inverse;
  const { normals, eliminated, kept, columnOf, calibrationColumn, size } = split;
  const { measurements, tethers } = normals.at.adjustment;
  const { values } = space;
  const [ofEliminated, ofKept] = [eliminated, kept].map((side) => new Float64Array(side.normal.length));
  const cross = new Float64Array(3 * measurements.count);
  const withCalibration = new Map<number, Square>();
  const denseAt = (row: number, column: number, width: number): Square =>
    squareAt(values, row * size + column, size, width);

  const productAt = panelsAt + PANEL_ROWS * size;
  for (const panel of panelsOf(split)) {
    multiplyPanel(inverse, panel, productAt);
    panel.blocks.forEach((block, place) => {
      const [b, top] = [eliminated.size, place * eliminated.size * panel.width];
      const back = transposed(split.factors[block]);
      ofEliminated.set(
        propagate(back, whitenedCovariance(values, productAt + top, panelsAt + top, b, panel.width)),
        block * b * b,
      );
      crossTerms(inverse, panel, block, productAt + top, cross);
      const link = linkOf(split, block);
      if (!link) return;
      const product = squareAt(
        values,
        productAt + top + panel.local[calibrationColumn + 6 * link.calibration],
        panel.width,
        6,
      );
      withCalibration.set(block, scaled(times(back, product), -1));
    });
  }
  for (const block of kept.solved)
    ofKept.set(denseAt(columnOf[block], columnOf[block], kept.size), block * kept.size ** 2);

  const [craters, frames] = eliminated === normals.craters ? [ofEliminated, ofKept] : [ofKept, ofEliminated];
  const ownFrames = frames.slice();
  for (const frame of normals.links.keys()) {
    const calibration = tethers[frame]?.calibration;
    if (!calibration) continue;
    const column = calibrationColumn + 6 * calibration.index;
    const mixed = times(
      withCalibration.get(frame) ?? denseAt(columnOf[frame], column, 6),
      transposed(calibration.jacobian),
    );
    const own = plus(
      frames.subarray(36 * frame, 36 * frame + 36),
      propagate(calibration.jacobian, denseAt(column, column, 6)),
    );
    ownFrames.set(plus(plus(own, mixed, -1), transposed(mixed), -1), 36 * frame);
  }
  const calibrations = normals.calibrations.map((_, index) =>
    denseAt(calibrationColumn + 6 * index, calibrationColumn + 6 * index, 6),
  );
  return { craters, frames, ownFrames, calibrations, cross };
}
