import { type Affine, inverted, meanScale } from "../plates/affine.js";
import type { Frame } from "../plates/frame.js";

/** Takes a small step in standard coordinates, in radians, to pixels along the plate's axes. */
export function pixelSteps(toStandard: Affine, pixelMm: number): Affine {
  const [a, b, , d, e] = inverted(toStandard).map((constant) => constant / pixelMm);
  return [a, b, 0, d, e, 0];
}

/** Null where the plate has no pixels. */
export function inPixels(mm: number | null | undefined, pixelMm: number | null): number | null {
  return typeof mm === "number" && pixelMm !== null ? mm / pixelMm : null;
}

/** On the sky's plane at the Moon's distance. Null where the plate has no pixels. */
export function kmPerPx({ toStandard, circumstances: { instrument, moon } }: Frame): number | null {
  return instrument.pixelMm === null ? null : meanScale(toStandard) * instrument.pixelMm * moon.distanceKm;
}
