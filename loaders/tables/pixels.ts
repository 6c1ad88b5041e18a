import { type Affine, inverted } from "../plates/affine.js";

/** Takes a small step in standard coordinates, in radians, to pixels along the plate's axes. */
export function pixelSteps(toStandard: Affine, pixelMm: number): Affine {
  const [a, b, , d, e] = inverted(toStandard).map((constant) => constant / pixelMm);
  return [a, b, 0, d, e, 0];
}

/** Null where the plate has no pixels. */
export function inPixels(mm: number | null | undefined, pixelMm: number | null): number | null {
  return typeof mm === "number" && pixelMm !== null ? mm / pixelMm : null;
}
