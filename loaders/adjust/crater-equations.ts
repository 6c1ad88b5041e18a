import type { Control } from "./parameters/control.js";

/** Holds a crater still along a line of sight that its views do not fix. */
const DAMPING_KM = 1000;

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

  /** Measurement m, with its misfit and its weight matrix. */
  add(m: number, x: number, y: number, weightXX: number, weightXY: number, weightYY: number): void {
    const { partials, normal, right } = this;
    const a = 6 * m;
    for (let i = 0; i < 3; i++) {
      const gx = weightXX * partials[a + i] + weightXY * partials[a + 3 + i];
      const gy = weightXY * partials[a + i] + weightYY * partials[a + 3 + i];
      right[i] += gx * x + gy * y;
      normal[3 * i] += gx * partials[a] + gy * partials[a + 3];
      normal[3 * i + 1] += gx * partials[a + 1] + gy * partials[a + 4];
      normal[3 * i + 2] += gx * partials[a + 2] + gy * partials[a + 5];
    }
  }

  /** False if the equations do not fix the crater. */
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
