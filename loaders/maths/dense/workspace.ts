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

type Kernel = Record<"multiplyRows" | "subtractStrip" | "multiplyStrip", (...addressesAndSizes: number[]) => void>;

const PAGE_BYTES = 65536;
/** WebAssembly addresses 4 GiB. */
export const MOST_DOUBLES = 2 ** 29 - PAGE_BYTES;
/** Four rows of this depth stay in the first-level cache, and this many rows in the second. */
const DEPTH_STEP = 512;
const COLUMN_STEP = 96;

let compiled: WebAssembly.Module | undefined;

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

  constructor(doubles: number) {
    const memory = new WebAssembly.Memory({ initial: Math.max(1, Math.ceil((8 * doubles) / PAGE_BYTES)) });
    compiled ??= new WebAssembly.Module(Uint8Array.from(MULTIPLY_WASM));
    this.kernel = new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernel;
    this.values = new Float64Array(memory.buffer);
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
    const depthStep = padded(depth / Math.ceil(depth / DEPTH_STEP));
    for (let k = 0; k < depth; k += depthStep) {
      const depthBytes = 8 * Math.min(depthStep, depth - k);
      for (let column = 0; column < columns; column += COLUMN_STEP) {
        const bAt = 8 * (b.start + column * b.stride + k);
        for (let row = lower ? column : 0; row < rows; row += 4) {
          const width = Math.min(COLUMN_STEP, (lower ? Math.min(row + 4, columns) : columns) - column);
          const cAt = 8 * (c.start + row * c.stride + column);
          const aAt = 8 * (a.start + row * a.stride + k);
          this.kernel.multiplyRows(cAt, 8 * c.stride, aAt, 8 * a.stride, bAt, 8 * b.stride, width, depthBytes, factor);
        }
      }
    }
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
