import { PIXELS_WASM } from "./kernel-wasm.js";

type Name =
  | ("binBand" | "nextHeights" | "binWeighted" | "blur" | "raise" | "relate" | "spreadMeans" | "keepLitDisc" | "warp")
  | ("sweepHorizon" | "albedoRow" | "finishPixels" | "lightRow" | "setHorizons" | "splatRow")
  | ("appraisePatch" | "cutPatch" | "movePatch" | "openPatches" | "scoreOffsets");

/** The functions of kernels/pixels, which says what each takes and returns. Arrays are passed as addresses in an arena. */
export type PixelKernel = Record<Name, (...addressesAndNumbers: number[]) => number>;

const PAGE_BYTES = 65536;
/** A kernel may run this far past an array's end. */
const SLACK_BYTES = 128;

/** Scratch memory that the SIMD kernels can reach. It keeps its largest size, and is used again and again. */
export class Arena {
  readonly kernel: PixelKernel;
  private readonly memory: WebAssembly.Memory;
  /** The first page is the module's own. */
  private top = PAGE_BYTES;

  constructor() {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(PIXELS_WASM, "base64")));
    this.kernel = exports as unknown as PixelKernel;
    this.memory = exports.memory as WebAssembly.Memory;
  }

  /** The address of so many bytes, filled with `byte` unless that is null. Any earlier view is then void. */
  bytes(count: number, byte: number | null = 0): number {
    const address = this.top;
    this.top += SLACK_BYTES * (Math.ceil(count / SLACK_BYTES) + 1);
    const lacking = this.top - this.memory.buffer.byteLength;
    if (lacking > 0) this.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    // What lies past the end is read, and must not depend on earlier work.
    new Uint8Array(this.memory.buffer).fill(byte ?? 0, byte === null ? address + count : address, this.top);
    return address;
  }

  /** Zeros. */
  floats(count: number): number {
    return this.bytes(4 * count);
  }

  /** For what a kernel will overwrite. */
  room(count: number): number {
    return this.bytes(4 * count, null);
  }

  put({ buffer, byteOffset, byteLength }: Float32Array | Int16Array | Uint8Array): number {
    const address = this.bytes(byteLength, null);
    new Uint8Array(this.memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
    return address;
  }

  bytesAt(address: number, count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, count);
  }

  view(address: number, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  take(address: number, count: number): Float32Array {
    return this.view(address, count).slice();
  }

  /** Frees whatever `work` sets aside. */
  during<T>(work: (arena: Arena) => T): T {
    const { top } = this;
    try {
      return work(this);
    } finally {
      this.top = top;
    }
  }
}

let shared: Arena | undefined;

export function withArena<T>(work: (arena: Arena) => T): T {
  return (shared ??= new Arena()).during(work);
}
