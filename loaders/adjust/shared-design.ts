import { SparseBuilder, type SparseRows } from "../maths/sparse-rows.js";
import { type Measurements, membersOf } from "./measurements.js";
import type { MeasurementPartials, ParameterBlock } from "./parameters/block.js";

/** The parameter blocks of an adjustment, numbered one after another, and the partials by them. */
export interface SharedDesign {
  blocks: readonly ParameterBlock[];
  /** The number of each block's first parameter. */
  firstOf: ReadonlyMap<ParameterBlock, number>;
  count: number;
  /** Bands of six rows a frame, three a crater and two a measurement. */
  onFrames: SparseRows;
  onControl: SparseRows;
  onMeasurements: SparseRows;
}

type Placed = readonly (readonly [block: ParameterBlock, first: number])[];

/** For each frame, what the blocks hold for it, with the number of their first parameter. */
function byFrame<Value>(
  placed: Placed,
  frames: number,
  of: (block: ParameterBlock) => ReadonlyMap<number, Value> | undefined,
): [Value, number][][] {
  const lists = Array.from({ length: frames }, (): [Value, number][] => []);
  for (const [block, first] of placed) for (const [frame, value] of of(block) ?? []) lists[frame].push([value, first]);
  return lists;
}

function frameRows(placed: Placed, frames: number): SparseRows {
  const rows = new SparseBuilder(frames, 6);
  byFrame(placed, frames, (block) => block.onFrames).forEach((jacobians, frame) => {
    for (const [jacobian, first] of jacobians) {
      const size = jacobian.length / 6;
      for (let j = 0; j < size; j++) {
        const at = rows.add(first + j);
        for (let i = 0; i < 6; i++) rows.values[at + i] = jacobian[i * size + j];
      }
    }
    rows.close(frame);
  });
  return rows.finish();
}

function controlRows(placed: Placed, { craterCount, byCrater: { start } }: Measurements): SparseRows {
  const rows = new SparseBuilder(craterCount, 3);
  const acting = placed.filter(([block]) => block.onControl);
  for (let crater = 0; acting.length > 0 && crater < craterCount; crater++) {
    if (start[crater] === start[crater + 1]) continue;
    for (const [block, first] of acting) {
      block.onControl?.(crater, (parameter, moveKm) => {
        const at = rows.add(first + parameter);
        for (let i = 0; i < 3; i++) rows.values[at + i] = moveKm[i];
      });
    }
    rows.close(crater);
  }
  return rows.finish();
}

/** Adds a band for each of `members`, numbered from `firstBand`. Each writer comes with the number of its first parameter. */
export function addMeasurementRows(
  rows: SparseBuilder,
  writers: readonly (readonly [MeasurementPartials, number])[],
  members: Int32Array,
  firstBand = 0,
): void {
  let first = 0;
  const add = (parameter: number, x: number, y: number): void => {
    const at = rows.add(first + parameter);
    rows.values[at] = x;
    rows.values[at + 1] = y;
  };
  for (let n = 0; writers.length > 0 && n < members.length; n++) {
    for (let i = 0; i < writers.length; i++) {
      first = writers[i][1];
      writers[i][0](members[n], add);
    }
    rows.close(firstBand + n);
  }
}

function measurementRows(placed: Placed, { count, frames, byFrame: grouping }: Measurements): SparseRows {
  const rows = new SparseBuilder(count, 2);
  byFrame(placed, frames.length, (block) => block.onMeasurements).forEach((writers, frame) =>
    addMeasurementRows(rows, writers, membersOf(grouping, frame), grouping.start[frame]),
  );
  return rows.finish();
}

export function sharedDesign(measurements: Measurements, blocks: readonly ParameterBlock[]): SharedDesign {
  let count = 0;
  const placed = blocks.map((block) => [block, (count += block.size) - block.size] as const);
  return {
    blocks,
    firstOf: new Map(placed),
    count,
    onFrames: frameRows(placed, measurements.frames.length),
    onControl: controlRows(placed, measurements),
    onMeasurements: measurementRows(placed, measurements),
  };
}
