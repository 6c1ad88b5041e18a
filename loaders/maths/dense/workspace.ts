import { Crew, type RunTask, THREADS } from "./crew.js";
import { ALGEBRA_WASM, SHARED_ALGEBRA_WASM } from "./kernel-wasm.js";
import { Field, type Job } from "./layout.js";

/** A row-major matrix, or a corner of one, inside a workspace: `start` and `stride` count doubles. */
export interface Block {
  start: number;
  stride: number;
}

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

/** What a workspace is to hold: an integer, an array to copy in, so many bytes of zeros, or an earlier field's array again. */
export type Contents = Partial<Record<Field, number | Numbers | { bytes: number } | { sameAs: Field }>>;

type Loop =
  | ("moveFrame" | "correctFrame" | "worstOfGroup")
  | ("gatherCrater" | "sumCrater" | "assessCrater" | "gatherFrame" | "sumFrame" | "assessFrame");

/** The functions of kernels/algebra, which says what each takes. */
export type AlgebraKernel = Record<Loop, (indexOrCount: number) => number> & { run: RunTask };

interface ArrayType<View> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
  BYTES_PER_ELEMENT: number;
}

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
/** WebAssembly addresses 4 GiB. */
export const MOST_BYTES = 2 ** 32 - PAGE_BYTES;
/** Helpers repay their start in a workspace of this size. */
const HELPED_BYTES = 24e6;

const compiled = new Map<string, WebAssembly.Module>();

/** The dense matrix's size is a multiple of four. */
export const padded = (size: number): number => 4 * Math.ceil(size / 4);

export const aligned = (bytes: number): number => CACHE_LINE_BYTES * Math.ceil(bytes / CACHE_LINE_BYTES);

export const corner = ({ start, stride }: Block, row: number, column: number): Block => ({
  start: start + row * stride + column,
  stride,
});

function bytesOf(item: Contents[Field]): number {
  if (ArrayBuffer.isView(item)) return item.byteLength;
  return typeof item === "object" && "bytes" in item ? item.bytes : 0;
}

const HEADER_BYTES = aligned(4 * Field.Count);

export const bytesNeeded = (contents: Contents): number =>
  Object.values(contents).reduce<number>((total, item) => total + aligned(bytesOf(item)), HEADER_BYTES);

/** Memory that the algebra kernel can reach. */
export class Workspace {
  readonly values: Float64Array;
  private readonly fields: Uint32Array;
  readonly kernel: AlgebraKernel;
  private readonly byteLengths = new Uint32Array(Field.Count);
  /** Null in a small workspace. Shared memory is freed late, so only a large one has it. */
  private readonly crew: Crew | null;

  private constructor(bytes: number, helped: boolean) {
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: helped });
    const code = helped ? SHARED_ALGEBRA_WASM : ALGEBRA_WASM;
    const module = compiled.get(code) ?? new WebAssembly.Module(Buffer.from(code, "base64"));
    compiled.set(code, module);
    this.kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as AlgebraKernel;
    this.values = new Float64Array(memory.buffer);
    this.fields = new Uint32Array(memory.buffer, 0, Field.Count);
    this.crew = helped ? new Crew(module, memory, this.kernel.run) : null;
  }

  /** In the memory of `spent`, if that is large enough. */
  static holding(contents: Contents, { spent, helped }: { spent?: Workspace; helped?: boolean } = {}): Workspace {
    const bytes = bytesNeeded(contents);
    const reused = spent && spent.values.byteLength >= bytes;
    // A little to spare lets the next round of the same adjustment use it again.
    const space = reused ? spent : new Workspace(Math.min(MOST_BYTES, 1.02 * bytes), helped ?? bytes >= HELPED_BYTES);
    let top = HEADER_BYTES;
    for (const [name, item] of Object.entries(contents)) {
      const same = typeof item === "object" && "sameAs" in item ? item.sameAs : null;
      space.fields[Number(name)] = typeof item === "number" ? item : same === null ? top : space.fields[same];
      space.byteLengths[Number(name)] = same === null ? bytesOf(item) : space.byteLengths[same];
      top += aligned(bytesOf(item));
    }
    if (reused) space.clear();
    const memory = new Uint8Array(space.values.buffer);
    for (const [name, item] of Object.entries(contents)) {
      if (ArrayBuffer.isView(item))
        memory.set(new Uint8Array(item.buffer, item.byteOffset, item.byteLength), space.fields[Number(name)]);
    }
    return space;
  }

  /** The matrix comes first. This passes over its upper triangle, which takes no memory while it is untouched. */
  private clear(): void {
    const { start, stride } = this.matrix;
    for (let row = 0; row < stride; row++) this.values.fill(0, start + row * stride, start + row * stride + row + 1);
    this.values.fill(0, start + stride * stride);
  }

  get matrix(): Block {
    return { start: this.startOf(Field.Matrix), stride: this.fields[Field.Size] };
  }

  view<View>(name: Field, Type: ArrayType<View>): View {
    return new Type(
      this.values.buffer as ArrayBuffer,
      this.fields[name],
      this.byteLengths[name] / Type.BYTES_PER_ELEMENT,
    );
  }

  /** Where an array starts among `values`. */
  startOf(name: Field): number {
    return this.fields[name] / 8;
  }

  /** False if the kernel could not do it. Only a job of one task can say so. */
  run(job: Job, tasks: number, first = 0, count = 0): boolean {
    if (tasks === 1) return this.kernel.run(job, 0, 1, first, count) === 1;
    if (this.crew) this.crew.run(job, tasks, first, count);
    else for (let task = 0; task < tasks; task++) this.kernel.run(job, task, tasks, first, count);
    return true;
  }

  /** How many tasks to make of work that gains nothing from being split on one core. */
  get threads(): number {
    return this.crew ? THREADS : 1;
  }
}
