import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";

/** The kernel's `run`. */
export type RunTask = (job: number, task: number, tasks: number, first: number, count: number) => number;

/** More would only wait for memory. */
export const THREADS = Math.min(4, availableParallelism());
/** A helper that is idle for this long leaves, and lets go of the memory. */
const IDLE_MS = 1500;
const [UNCLAIMED, UNFINISHED, HELPERS, FAILED, JOB, TASKS, FIRST, COUNT] = [0, 1, 2, 3, 4, 5, 6, 7];

// Plain text, since the helper must start alike from the sources and from the built package.
const HELPER = `
const { module, memory, board } = require("node:worker_threads").workerData;
try {
  const { run } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  for (;;) {
    const left = Atomics.load(board, ${UNCLAIMED});
    if (left === 0 && Atomics.wait(board, ${UNCLAIMED}, 0, ${IDLE_MS}) === "timed-out") break;
    if (left === 0 || Atomics.compareExchange(board, ${UNCLAIMED}, left, left - 1) !== left) continue;
    try {
      run(board[${JOB}], left - 1, board[${TASKS}], board[${FIRST}], board[${COUNT}]);
    } catch {
      Atomics.store(board, ${FAILED}, 1);
    }
    if (Atomics.sub(board, ${UNFINISHED}, 1) === 1) Atomics.notify(board, ${UNFINISHED});
  }
} finally {
  Atomics.sub(board, ${HELPERS}, 1);
}`;

/**
 * Shares the tasks of a job among the cores. Each sum is made by one task in one order, so the result is the same to
 * the bit whoever takes it. The caller takes tasks too, and never waits for a helper that has not begun.
 */
export class Crew {
  private readonly board = new Int32Array(new SharedArrayBuffer(4 * (COUNT + 1)));

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    private readonly runTask: RunTask,
  ) {
    this.hire();
  }

  private hire(): void {
    const { module, memory, board } = this;
    for (let n = Atomics.load(board, HELPERS); n < THREADS - 1; n++) {
      Atomics.add(board, HELPERS, 1);
      try {
        const helper = new Worker(HELPER, { eval: true, execArgv: [], workerData: { module, memory, board } });
        helper.on("error", () => undefined).unref();
      } catch {
        // Where no thread can be had, the caller does all the work.
      }
    }
  }

  run(job: number, tasks: number, first: number, count: number): void {
    const { board } = this;
    this.hire();
    board.set([job, tasks, first, count], JOB);
    Atomics.store(board, UNFINISHED, tasks);
    Atomics.store(board, UNCLAIMED, tasks);
    Atomics.notify(board, UNCLAIMED);
    for (let left = tasks; left > 0; left = Atomics.load(board, UNCLAIMED)) {
      if (Atomics.compareExchange(board, UNCLAIMED, left, left - 1) !== left) continue;
      this.runTask(job, left - 1, tasks, first, count);
      Atomics.sub(board, UNFINISHED, 1);
    }
    for (let busy; (busy = Atomics.load(board, UNFINISHED)) > 0;) Atomics.wait(board, UNFINISHED, busy);
    if (Atomics.load(board, FAILED)) throw new Error("A helper thread failed in the dense kernel.");
  }
}
