import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";

/** The arguments of one call of the kernel's `multiplyTile`. */
export const TILE_NUMBERS = 12;
/** The widest matrix that fits has 171 strips of one tile each. */
const MOST_TILES = 256;
/** More would only wait for memory. */
const MOST_HELPERS = 3;
/** A helper that is idle for this long leaves, and lets go of the memory. */
const IDLE_MS = 1500;
const [UNCLAIMED, UNFINISHED, HELPERS, FAILED] = [0, 1, 2, 3];

// Plain text, since the helper must start alike from the sources and from the built package.
const HELPER = `
const { module, memory, tiles, counts } = require("node:worker_threads").workerData;
try {
  const { multiplyTile } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  for (;;) {
    const left = Atomics.load(counts, ${UNCLAIMED});
    if (left === 0 && Atomics.wait(counts, ${UNCLAIMED}, 0, ${IDLE_MS}) === "timed-out") break;
    if (left === 0 || Atomics.compareExchange(counts, ${UNCLAIMED}, left, left - 1) !== left) continue;
    try {
      multiplyTile(...tiles.subarray((left - 1) * ${TILE_NUMBERS}, left * ${TILE_NUMBERS}));
    } catch {
      Atomics.store(counts, ${FAILED}, 1);
    }
    if (Atomics.sub(counts, ${UNFINISHED}, 1) === 1) Atomics.notify(counts, ${UNFINISHED});
  }
} finally {
  Atomics.sub(counts, ${HELPERS}, 1);
}`;

/**
 * Shares the tiles of a product among the cores. Each tile is summed by one thread in one order, so the result is the
 * same to the bit whoever takes it. The caller takes tiles too, and never waits for a helper that has not begun.
 */
export class Crew {
  /** The caller writes the tiles here. */
  readonly tiles = new Float64Array(new SharedArrayBuffer(8 * TILE_NUMBERS * MOST_TILES));
  private readonly counts = new Int32Array(new SharedArrayBuffer(16));

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    private readonly multiplyTile: (...numbers: number[]) => void,
  ) {}

  private hire(): void {
    const { module, memory, tiles, counts } = this;
    for (let n = Atomics.load(counts, HELPERS); n < Math.min(MOST_HELPERS, availableParallelism() - 1); n++) {
      Atomics.add(counts, HELPERS, 1);
      try {
        const helper = new Worker(HELPER, { eval: true, execArgv: [], workerData: { module, memory, tiles, counts } });
        helper.on("error", () => undefined).unref();
      } catch {
        // Where no thread can be had, the caller does all the work.
      }
    }
  }

  run(count: number): void {
    const { tiles, counts } = this;
    this.hire();
    Atomics.store(counts, UNFINISHED, count);
    Atomics.store(counts, UNCLAIMED, count);
    Atomics.notify(counts, UNCLAIMED);
    for (let left = count; left > 0; left = Atomics.load(counts, UNCLAIMED)) {
      if (Atomics.compareExchange(counts, UNCLAIMED, left, left - 1) !== left) continue;
      this.multiplyTile(...tiles.subarray((left - 1) * TILE_NUMBERS, left * TILE_NUMBERS));
      Atomics.sub(counts, UNFINISHED, 1);
    }
    for (let busy; (busy = Atomics.load(counts, UNFINISHED)) > 0;) Atomics.wait(counts, UNFINISHED, busy);
    if (Atomics.load(counts, FAILED)) throw new Error("A helper thread failed in the dense kernel.");
  }
}
