import { join } from "node:path";
import { ROOT } from "../support/paths.js";

export const ARACAJU = join(ROOT, "data", "pictures", "aracaju");
export const SITE = { longitudeDeg: -37.1, latitudeDeg: -11, heightM: 10 };

export function planeOf(width: number, height: number, valueAt: (x: number, y: number) => number) {
  return {
    width,
    height,
    values: new Float32Array(width * height).map((_, k) => valueAt(k % width, Math.floor(k / width))),
  };
}

/** Seeded. */
export function randoms(seed: number) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  for (let k = 0; k < 5; k++) uniform();
  return { uniform, normal };
}
