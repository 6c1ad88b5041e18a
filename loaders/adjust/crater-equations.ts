import type { Control } from "./parameters/control.js";

/** Holds a crater still along a line of sight that its views do not fix. */
const DAMPING_KM = 1000;

/** Adds measurement m, with its misfit and its weight matrix, to item `at` of lists of normal matrices and right-hand sides. */
export function addMeasurement(
  normal: Float64Array,
  right: Float64Array,
  at: number,
  partials: Float32Array,
  m: number,
  x: number,
  y: number,
  weightXX: number,
  weightXY: number,
  weightYY: number,
): void {
  const a = 6 * m;
  // prettier-ignore
  const x0 = partials[a], x1 = partials[a + 1], x2 = partials[a + 2], y0 = partials[a + 3], y1 = partials[a + 4], y2 = partials[a + 5];
  // prettier-ignore
  const p0 = weightXX * x0 + weightXY * y0, p1 = weightXX * x1 + weightXY * y1, p2 = weightXX * x2 + weightXY * y2;
  // prettier-ignore
  const q0 = weightXY * x0 + weightYY * y0, q1 = weightXY * x1 + weightYY * y1, q2 = weightXY * x2 + weightYY * y2;
  const n = 9 * at;
  normal[n] += p0 * x0 + q0 * y0;
  normal[n + 3] = normal[n + 1] += p0 * x1 + q0 * y1;
  normal[n + 6] = normal[n + 2] += p0 * x2 + q0 * y2;
  normal[n + 4] += p1 * x1 + q1 * y1;
  normal[n + 7] = normal[n + 5] += p1 * x2 + q1 * y2;
  normal[n + 8] += p2 * x2 + q2 * y2;
  right[3 * at] += p0 * x + q0 * y;
  right[3 * at + 1] += p1 * x + q1 * y;
  right[3 * at + 2] += p2 * x + q2 * y;
}

/** The normal equations of one crater (equation 20), summed a measurement at a time and reused for the next crater. */
export class CraterEquations {
  /** AᵀGA and AᵀGZ. */
  readonly normal = new Float64Array(9);
  readonly right = new Float64Array(3);
  /** After `solve`: θ and (AᵀGA)⁻¹. */
  readonly step = new Float64Array(3);
  readonly cofactor = new Float64Array(9);

  constructor(private readonly partials: Float32Array) {}

  clear(): void {
    this.normal.fill(0);
    this.right.fill(0);
  }

  /** Clears them but for control and a slight damping. */
  startFromControl(control: Control | null, estimate: Float64Array, crater: number): void {
    const { normal, right } = this;
    this.clear();
    for (let i = 0; control && i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        normal[3 * i + j] = control.weights[9 * crater + 3 * i + j];
        right[i] += normal[3 * i + j] * (control.meanKm[3 * crater + j] - estimate[3 * crater + j]);
      }
    }
    for (let i = 0; i < 9; i += 4) normal[i] += 1 / (DAMPING_KM * DAMPING_KM);
  }

  add(m: number, x: number, y: number, weightXX: number, weightXY: number, weightYY: number): void {
    addMeasurement(this.normal, this.right, 0, this.partials, m, x, y, weightXX, weightXY, weightYY);
  }

  /** Reads the upper triangle alone. False if the equations do not fix the crater. */
  solve(): boolean {
    const { normal: n, cofactor, right, step } = this;
    cofactor[0] = n[4] * n[8] - n[5] * n[5];
    cofactor[1] = cofactor[3] = n[2] * n[5] - n[1] * n[8];
    cofactor[2] = cofactor[6] = n[1] * n[5] - n[2] * n[4];
    cofactor[4] = n[0] * n[8] - n[2] * n[2];
    cofactor[5] = cofactor[7] = n[1] * n[2] - n[0] * n[5];
    cofactor[8] = n[0] * n[4] - n[1] * n[1];
    const determinant = n[0] * cofactor[0] + n[1] * cofactor[1] + n[2] * cofactor[2];
    if (!(determinant > 0)) return false;
    for (let i = 0; i < 9; i++) cofactor[i] /= determinant;
    for (let i = 0; i < 3; i++)
      step[i] = cofactor[3 * i] * right[0] + cofactor[3 * i + 1] * right[1] + cofactor[3 * i + 2] * right[2];
    return true;
  }

  /** How far the step moves measurement m: in X for `axis` 0, in Y for 1. */
  moves(m: number, axis: number): number {
    const { partials, step } = this;
    const a = 6 * m + 3 * axis;
    return partials[a] * step[0] + partials[a + 1] * step[1] + partials[a + 2] * step[2];
  }
}
