import { Crew, TILE_NUMBERS } from "./crew.js";
import { MULTIPLY_WASM } from "./multiply-wasm.js";

/** A row-major matrix, or a corner of one, inside a workspace: `start` and `stride` count doubles. */
export interface Block {
  start: number;
  stride: number;
}

/** A matrix of three rows that is zero but for `count` 3×6 blocks, which lie one after another from `start`. */
export interface Strip {
  start: number;
  count: number;
  /** Each block's first column, ascending, in bytes. From `Workspace.integers`. */
  columnBytes: Int32Array;
}

type Kernel = Record<"multiplyTile" | "subtractStrip" | "multiplyStrip", (...addressesAndSizes: number[]) => void>;

const PAGE_BYTES = 65536;
/** WebAssembly addresses 4 GiB. */
export const MOST_DOUBLES = 2 ** 29 - PAGE_BYTES;
/** Four rows of this depth stay in the first-level cache, and this many rows in the second. */
const DEPTH_STEP = 512;
const COLUMN_STEP = 96;
/** Tiles are at least this high, and about this many share out a small product. */
const [LEAST_ROWS, FEWEST_TILES] = [16, 12];
/** Helpers repay their start in a workspace of this many doubles, and their waking in a product of this many terms. */
const [HELPED_DOUBLES, HELPED_TERMS] = [3e6, 1e6];

const compiled: Partial<Record<keyof typeof MULTIPLY_WASM, WebAssembly.Module>> = {};

/** Every size that the kernel sees is a multiple of four. */
export const padded = (size: number): number => 4 * Math.ceil(size / 4);

export const corner = ({ start, stride }: Block, row: number, column: number): Block => ({
  start: start + row * stride + column,
  stride,
});

/** Memory that the SIMD kernel can reach, and the products on which all dense algebra here is built. */
export class Workspace {
  readonly values: Float64Array;
  private readonly kernel: Kernel;
  /** Null in a small workspace. Shared memory is freed late, so only a large one has it. */
  private readonly crew: Crew | null;

  constructor(doubles: number) {
    const pages = Math.max(1, Math.ceil((8 * doubles) / PAGE_BYTES));
    const shared = doubles >= HELPED_DOUBLES;
    const kind = shared ? "shared" : "own";
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
    const module = (compiled[kind] ??= new WebAssembly.Module(Uint8Array.from(MULTIPLY_WASM[kind])));
    this.kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as Kernel;
    this.values = new Float64Array(memory.buffer);
    this.crew = shared ? new Crew(module, memory, this.kernel.multiplyTile) : null;
  }

  /** A workspace of zeros: `spent`, if that is large enough. */
  static cleared(doubles: number, spent?: Workspace): Workspace {
    if (!spent || spent.values.length < doubles) return new Workspace(doubles);
    spent.values.fill(0);
    return spent;
  }

  /**
   * c += factor · a · bᵀ, where a is rows × depth and b is columns × depth.
   * With `lower`, work stops at the 4×4 blocks on the diagonal of c.
   */
  multiplyAdd(
    c: Block,
    a: Block,
    b: Block,
    rows: number,
    columns: number,
    depth: number,
    factor: number,
    lower = false,
  ): void {
    if (depth === 0) return;
    const stepBytes = 8 * padded(depth / Math.ceil(depth / DEPTH_STEP));
    const crew = rows * columns * depth >= HELPED_TERMS ? this.crew : null;
    const strips = Math.ceil(columns / COLUMN_STEP);
    const rowStep = crew ? Math.max(LEAST_ROWS, padded(rows / Math.ceil(FEWEST_TILES / strips))) : rows;
    const at = ({ start, stride }: Block, row: number, column = 0): number => 8 * (start + row * stride + column);
    let count = 0;
    // The crew starts from the last tile. Under the diagonal the first strips are the longest, so they are put last.
    for (let column = COLUMN_STEP * (strips - 1); column >= 0; column -= COLUMN_STEP) {
      for (let row = lower ? column : 0; row < rows; row += rowStep) {
        const [height, width] = [Math.min(rowStep, rows - row), Math.min(COLUMN_STEP, columns - column)];
        const places = [at(c, row, column), 8 * c.stride, at(a, row), 8 * a.stride, at(b, column), 8 * b.stride];
        const tile = [...places, height, width, 8 * depth, stepBytes, lower ? row - column : width, factor];
        if (crew) crew.tiles.set(tile, TILE_NUMBERS * count++);
        else this.kernel.multiplyTile(...tile);
      }
    }
    crew?.run(count);
  }

  integers(start: number, length: number): Int32Array {
    return new Int32Array(this.values.buffer, 8 * start, length);
  }

  /** matrix −= stripᵀ · strip, in the lower triangle. */
  subtractStrip(matrix: Block, { start, count, columnBytes: { byteOffset } }: Strip): void {
    if (count > 0)
      this.kernel.subtractStrip(8 * matrix.start, 8 * matrix.stride, 8 * start, byteOffset, byteOffset + 4 * count);
  }

  /** Writes strip · matrix from `productAt` on, at the strip's own blocks only. The matrix is symmetric. */
  multiplyStrip(matrix: Block, { start, count, columnBytes: { byteOffset } }: Strip, productAt: number): void {
    if (count > 0)
      this.kernel.multiplyStrip(
        8 * matrix.start,
        8 * matrix.stride,
        8 * start,
        byteOffset,
        byteOffset + 4 * count,
        8 * productAt,
      );
  }
}
