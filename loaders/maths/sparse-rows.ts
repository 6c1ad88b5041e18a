/** A sparse matrix in bands of `width` rows. Band b has the entries `start[b]` up to `start[b + 1]`: a column and `width` values each. */
export interface SparseRows {
  width: number;
  start: Int32Array;
  column: Int32Array;
  values: Float64Array;
}

/** Builds a `SparseRows` band after band. */
export class SparseBuilder {
  /** Replaced as it grows, so read it after `add`. */
  values: Float64Array;
  private column = new Int32Array(64);
  private readonly start: Int32Array;
  private entries = 0;

  constructor(
    bands: number,
    private readonly width: number,
  ) {
    this.start = new Int32Array(bands + 1);
    this.values = new Float64Array(64 * width);
  }

  /** Adds an entry to the open band, and says where in `values` to write it. */
  add(column: number): number {
    if (this.entries === this.column.length) {
      const [columns, values] = [this.column, this.values];
      [this.column, this.values] = [new Int32Array(2 * columns.length), new Float64Array(2 * values.length)];
      this.column.set(columns);
      this.values.set(values);
    }
    this.column[this.entries] = column;
    return this.width * this.entries++;
  }

  /** Bands that are never closed are empty. */
  close(band: number): void {
    this.start[band + 1] = this.entries;
  }

  finish(): SparseRows {
    const { width, start, entries } = this;
    for (let band = 1; band < start.length; band++) start[band] = Math.max(start[band], start[band - 1]);
    return { width, start, column: this.column.subarray(0, entries), values: this.values.subarray(0, width * entries) };
  }
}

/** into[at…] += k · band · vector */
export function addBandTimes(
  { width, start, column, values }: SparseRows,
  band: number,
  vector: Float64Array,
  k: number,
  into: Float64Array,
  at = 0,
): void {
  const end = start[band + 1];
  for (let i = 0; i < width; i++) {
    let sum = 0;
    for (let entry = start[band]; entry < end; entry++) sum += vector[column[entry]] * values[width * entry + i];
    into[at + i] += k * sum;
  }
}

/** into += k · bandᵀ · vector[at…] */
export function addTransposedBandTimes(
  { width, start, column, values }: SparseRows,
  band: number,
  vector: Float64Array,
  k: number,
  into: Float64Array,
  at = 0,
): void {
  const end = start[band + 1];
  for (let i = 0; i < width; i++) {
    const factor = k * vector[at + i];
    if (factor === 0) continue;
    for (let entry = start[band]; entry < end; entry++) into[column[entry]] += factor * values[width * entry + i];
  }
}
