import { RAD_PER_ARCSEC } from "../../maths/units.js";
import { axesAboutX, axesAboutY, axesAboutZ, type Mat3, product } from "../../maths/vector.js";
import { type KernelFile, kernelError, type Segment } from "./daf.js";

export type AnglesArcsec = readonly [a: number, b: number, c: number];

/**
 * Principal-axis frames by NAIF id, each with the angles that lead to DE421's mean-Earth frame.
 * DE421's and DE440's are from NAIF's moon_080317.tf and moon_de440_250416.tf. DE405's are a fit to DE421's
 * mean-Earth frame over 1960-2048, and its id is private to the shipped kernel.
 */
export const LUNAR_FRAMES: ReadonlyMap<number, { name: string; paToMeArcsec: AnglesArcsec }> = new Map([
  [1400405, { name: "DE405", paToMeArcsec: [62.72, 79.12, 0.29] }],
  [31006, { name: "DE421", paToMeArcsec: [67.92, 78.56, 0.3] }],
  [31008, { name: "DE440", paToMeArcsec: [67.8526, 78.6944, 0.2785] }],
]);

/** ME = Rx(−c) Ry(−b) Rz(−a) PA */
export function meanEarthRotation([a, b, c]: AnglesArcsec): Mat3 {
  return product(axesAboutX(-c * RAD_PER_ARCSEC), axesAboutY(-b * RAD_PER_ARCSEC), axesAboutZ(-a * RAD_PER_ARCSEC));
}

/** NAIF's J2000 stands for the ICRS in every DE kernel since DE403. */
const J2000 = 1;
/** NAIF defines it by the IAU 1976 obliquity. */
const ECLIPJ2000 = 17;
const ECLIPTIC_FROM_ICRS = axesAboutX(84381.448 * RAD_PER_ARCSEC);

/** Takes ICRS axes to those that a segment is given on; null where they are the same. */
export function segmentAxes(file: KernelFile, segment: Segment, subject: string): Mat3 | null {
  if (segment.frame === J2000) return null;
  if (segment.frame === ECLIPJ2000) return ECLIPTIC_FROM_ICRS;
  const supported = `only J2000 (${J2000}) and ECLIPJ2000 (${ECLIPJ2000}) are supported`;
  throw kernelError(file, `the segment for ${subject} is relative to frame ${segment.frame}; ${supported}.`);
}
