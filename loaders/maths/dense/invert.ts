import { Job, SWEEP_COLUMNS } from "./layout.js";
import type { Workspace } from "./workspace.js";

/** A task of a step takes about this many rows, and there are never so few that a core waits long for the last. */
const [TASK_ROWS, FEWEST_TASKS] = [128, 12];

export const inversionScratchBytes = (size: number): number => 8 * SWEEP_COLUMNS * (SWEEP_COLUMNS + size);

/** Replaces the lower triangle of a workspace's symmetric matrix with its inverse's. False if it is not positive definite. */
export function invertSymmetric(space: Workspace, onShare?: (done: number) => void): boolean {
  const size = space.matrix.stride;
  const tasks = Math.max(FEWEST_TASKS, Math.ceil(size / TASK_ROWS));
  // Each step's own work grows with the square of its width, which a small matrix does not repay.
  const step = size < 12 * SWEEP_COLUMNS ? SWEEP_COLUMNS / 2 : SWEEP_COLUMNS;
  for (let from = 0; from < size; from += step) {
    const width = Math.min(step, size - from);
    onShare?.(from / size);
    if (!space.run(Job.Factorise, 1, from, width)) return false;
    space.run(Job.Pack, FEWEST_TASKS, from, width);
    space.run(Job.Update, tasks, from, width);
  }
  return space.run(Job.Negate, FEWEST_TASKS);
}

/** Copies the lower triangle of a square on the diagonal to its upper. */
export function mirror({ values, matrix: { start, stride } }: Workspace, first: number, size: number): void {
  for (let i = first; i < first + size; i++)
    for (let j = first; j < i; j++) values[start + j * stride + i] = values[start + i * stride + j];
}
