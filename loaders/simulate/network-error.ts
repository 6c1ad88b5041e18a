import type { Settings } from "../campaign/types.js";
import { indices } from "../maths/averages.js";
import { identity } from "../maths/small.js";
import type { Vec3 } from "../maths/vector.js";

/** One observation of the network's errors, in its own sigmas: the few parameters that it touches, and its partials. */
export interface NetworkRow {
  columns: number[];
  partials: number[];
}

/** Where the parameters lie: a shift, a linear deformation row by row, then each site's clock and place. */
export const [SHIFT_AT, LINEAR_AT, SITES_AT, PER_SITE] = [0, 3, 12, 4];

/** What is assumed of ground never seen: enough to keep its error finite, too little to matter once it is solved. */
export const UNSEEN_SIGMA_KM = 10;

/** The partials of `along · (A place)` by the elements of a linear deformation A. */
export function ofLinear(along: Vec3, place: Vec3): number[] {
  const partials: number[] = [];
  for (const a of along) partials.push(a * place[0], a * place[1], a * place[2]);
  return partials;
}

/** How well control holds the network's shift, its size, and each other term of its deformation. */
function controlSigmasKm(control: Settings["control"], craterCount: number): number[] {
  if (!control) return [UNSEEN_SIGMA_KM, UNSEEN_SIGMA_KM, UNSEEN_SIGMA_KM];
  const { sigmaPositionKm: position, sigmaHeightKm, heights } = control;
  const height = heights === "broad" ? Math.max(position, 0.2 * sigmaHeightKm) : sigmaHeightKm;
  // Heights alone hold its size; any other change moves craters sideways too.
  const sigmasKm = [Math.min(0.5 * height, position), 0.7 * height, Math.min(0.45 * height, position)];
  return sigmasKm.map((shared) => shared * Math.sqrt(1 + 6 / craterCount));
}

/**
 * The errors that all craters share: the network's shift and linear deformation, in kilometres at the limb, beside the
 * clocks and sites that would cause them. It is kept as a covariance, which each observation narrows in turn.
 */
export class NetworkError {
  private readonly size: number;
  private covariance: Float64Array;
  /** Each followed crater's height, by the shift and the deformation. */
  private readonly heights: NetworkRow[];
  /** The covariance of each parameter with each other through the mean squared height, until the next observation. */
  private leverage: Float64Array | null = null;

  constructor(
    ups: readonly Vec3[],
    craterCount: number,
    sites: number,
    { sigma, control }: Pick<Settings, "sigma" | "control">,
  ) {
    const size = (this.size = SITES_AT + PER_SITE * sites);
    this.heights = ups.map((up) => ({ columns: indices(SITES_AT), partials: [...up, ...ofLinear(up, up)] }));
    const [shiftKm, sizeKm, shapeKm] = controlSigmasKm(control, craterCount);
    const ofSite = (i: number): number => ((i - SITES_AT) % PER_SITE ? (sigma.siteM ?? 0) / 1000 : (sigma.clockS ?? 0));
    this.covariance = identity(size).map((one, at) => {
      const i = at % size;
      return one * (i < LINEAR_AT ? shiftKm : i < SITES_AT ? shapeKm : ofSite(i)) ** 2;
    });
    const diagonal = [0, 4, 8].map((i) => LINEAR_AT + i);
    for (const i of diagonal) for (const j of diagonal) this.covariance[i * size + j] += sizeKm ** 2;
  }

  private times({ columns, partials }: NetworkRow): Float64Array {
    const { size, covariance } = this;
    const result = new Float64Array(size);
    columns.forEach((column, n) => {
      for (let i = 0; i < size; i++) result[i] += covariance[column * size + i] * partials[n];
    });
    return result;
  }

  /** Of a symmetric matrix, so half of it is enough. This is where a plan spends most of its time. */
  private formOf(matrix: Float64Array, { columns, partials }: NetworkRow): number {
    let total = 0;
    for (let a = 0; a < columns.length; a++) {
      const line = columns[a] * this.size;
      let below = 0;
      for (let b = 0; b < a; b++) below += matrix[line + columns[b]] * partials[b];
      total += partials[a] * (2 * below + matrix[line + columns[a]] * partials[a]);
    }
    return total;
  }

  copy(): NetworkError {
    const copy: NetworkError = Object.assign(Object.create(NetworkError.prototype), this);
    copy.covariance = this.covariance.slice();
    return copy;
  }

  add(rows: readonly NetworkRow[]): void {
    for (const row of rows) {
      const [spread, variance] = [this.times(row), 1 + this.formOf(this.covariance, row)];
      this.addOuter(this.covariance, spread, -1 / variance);
    }
    this.leverage = null;
  }

  private addOuter(matrix: Float64Array, vector: Float64Array, factor: number): void {
    const { size } = this;
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) matrix[i * size + j] += factor * vector[i] * vector[j];
  }

  /** Of each followed crater's height. */
  variancesKm2(): number[] {
    return this.heights.map((height) => this.formOf(this.covariance, height));
  }

  /** About how far these rows would lower the mean of those. The rows of one exposure hardly overlap, so their gains add. */
  gainKm2(rows: readonly NetworkRow[]): number {
    if (!this.leverage) {
      const leverage = (this.leverage = new Float64Array(this.size ** 2));
      for (const height of this.heights) this.addOuter(leverage, this.times(height), 1 / this.heights.length);
    }
    let gain = 0;
    for (const row of rows) gain += this.formOf(this.leverage, row) / (1 + this.formOf(this.covariance, row));
    return gain;
  }
}
