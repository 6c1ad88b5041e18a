/** Quadratic B-splines on a square grid: a smooth field over a plane, in which each point feels nine nodes. */
export class SplineGrid {
  /** The places of the nodes that the given points feel, row by row. */
  readonly nodes: (readonly [x: number, y: number])[] = [];
  private readonly side: number;
  private readonly nodeOf: Int32Array;

  /** The points lie within `reach` of the origin. */
  constructor(
    readonly spacing: number,
    reach: number,
    x: ArrayLike<number>,
    y: ArrayLike<number>,
  ) {
    this.side = 2 * Math.ceil(reach / spacing) + 5;
    const cells = this.side ** 2;
    this.nodeOf = new Int32Array(cells).map((_, cell) => cell);
    const felt = new Uint8Array(cells);
    for (let i = 0; i < x.length; i++) this.visit(x[i], y[i], (cell) => (felt[cell] = 1));
    const placeOf = (index: number): number => spacing * (index - (this.side >> 1));
    for (let cell = 0; cell < cells; cell++) {
      this.nodeOf[cell] = felt[cell] ? this.nodes.length : -1;
      if (felt[cell]) this.nodes.push([placeOf(cell % this.side), placeOf(Math.floor(cell / this.side))]);
    }
  }

  /** Calls `take` with each node that a point feels. The weights add up to 1. */
  visit(x: number, y: number, take: (node: number, weight: number) => void): void {
    const { side, spacing, nodeOf } = this;
    const column = Math.round(x / spacing);
    const row = Math.round(y / spacing);
    const half = side >> 1;
    if (!(Math.abs(column) < half && Math.abs(row) < half)) return;
    for (let j = -1; j <= 1; j++) {
      const across = splineWeight(j, y / spacing - row);
      for (let i = -1; i <= 1; i++) {
        const node = nodeOf[(row + j + half) * side + column + i + half];
        if (node >= 0) take(node, across * splineWeight(i, x / spacing - column));
      }
    }
  }
}

/** Of the node before, at or after the nearest one, for a point `offset` spacings past that. */
function splineWeight(node: number, offset: number): number {
  return node === 0 ? 0.75 - offset * offset : 0.5 * (0.5 + node * offset) ** 2;
}
