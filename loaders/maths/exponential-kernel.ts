/** Finer cells would cost more than they tell. */
const MOST_CELLS_A_SIDE = 128;
/** exp(−(|dx| + |dy|) / (this · reach)) has the same integral as exp(−distance / reach), and is a product of two filters. */
const SQUARE_REACH = Math.sqrt(Math.PI / 2);

/** Multiplies by the matrix exp(−distance / reach) among points of a plane, roughly, in time proportional to their number. */
export class ExponentialKernel {
  private readonly cellOf: Int32Array;
  private readonly side: number;
  private readonly decay: number;

  /** Points farther than `extent` from either axis count as at that distance. */
  constructor(x: ArrayLike<number>, y: ArrayLike<number>, extent: number, reach: number) {
    const side = (this.side = Math.min(MOST_CELLS_A_SIDE, Math.ceil((6 * extent) / reach)));
    const indexOf = (place: number): number =>
      Math.max(0, Math.min(side - 1, Math.floor(((place / extent + 1) * side) / 2)));
    this.cellOf = new Int32Array(x.length).map((_, i) => indexOf(y[i]) * side + indexOf(x[i]));
    this.decay = Math.exp((-2 * extent) / side / (SQUARE_REACH * reach));
  }

  times(values: Float64Array): Float64Array {
    const { cellOf, side } = this;
    const [cells, line] = [new Float64Array(side * side), new Float64Array(side)];
    for (let i = 0; i < values.length; i++) cells[cellOf[i]] += values[i];
    for (let row = 0; row < side; row++) this.filter(cells, row * side, 1, line);
    for (let column = 0; column < side; column++) this.filter(cells, column, side, line);
    const result = new Float64Array(values.length);
    for (let i = 0; i < values.length; i++) result[i] = cells[cellOf[i]];
    return result;
  }

  /** Each cell of a line takes in those before it, and then those after. */
  private filter(cells: Float64Array, start: number, step: number, before: Float64Array): void {
    const { side, decay } = this;
    for (let i = 0, sum = 0; i < side; i++) {
      before[i] = decay * sum;
      sum = before[i] + cells[start + i * step];
    }
    for (let i = side - 1, sum = 0; i >= 0; i--) {
      sum = decay * sum + cells[start + i * step];
      cells[start + i * step] = sum + before[i];
    }
  }
}
