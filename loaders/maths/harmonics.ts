import type { Vec3 } from "./vector.js";

export interface Harmonic {
  name: string;
  degree: number;
  /** Of a unit vector. */
  at(direction: Vec3): number;
}

const [ROOT_3, ROOT_5, ROOT_15] = [3, 5, 15].map(Math.sqrt);

/** Real spherical harmonics whose squares average 1 over the sphere (4π normalisation), without the Condon-Shortley phase. */
export const HARMONICS: readonly Harmonic[] = [
  { name: "C00", degree: 0, at: () => 1 },
  { name: "C10", degree: 1, at: ([, , z]) => ROOT_3 * z },
  { name: "C11", degree: 1, at: ([x]) => ROOT_3 * x },
  { name: "S11", degree: 1, at: ([, y]) => ROOT_3 * y },
  { name: "C20", degree: 2, at: ([, , z]) => (ROOT_5 * (3 * z * z - 1)) / 2 },
  { name: "C21", degree: 2, at: ([x, , z]) => ROOT_15 * x * z },
  { name: "S21", degree: 2, at: ([, y, z]) => ROOT_15 * y * z },
  { name: "C22", degree: 2, at: ([x, y]) => (ROOT_15 * (x * x - y * y)) / 2 },
  { name: "S22", degree: 2, at: ([x, y]) => ROOT_15 * x * y },
];

export const HIGHEST_DEGREE = 2;
