// A matched patch measures the weighted mean, over the patch, of the true height less the terrain model's; finer relief
// is the model's own. The regression of that mean on the relief at its centre is the patch's mean of the relief's
// correlation function (the point-to-block covariance of geostatistics).
import { type Measurements, membersOf } from "../adjust/measurements.js";
import { TERRAIN } from "../campaign/types.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { dot, type Vec3 } from "../maths/vector.js";
import type { Frame } from "../plates/frame.js";
import { kmPerPx } from "./pixels.js";

/** Of the near side's heights about their surface of degree 2, in GLD100. bench/heights/correlation.ts measures it. */
export const RELIEF_CORRELATION: readonly (readonly [distanceKm: number, correlation: number])[] = [
  [0, 1], [2, 0.99], [4, 0.96], [8, 0.9], [16, 0.8], [32, 0.66], [64, 0.51], [128, 0.4], [256, 0.24], [512, 0],
]; // prettier-ignore

/** The middles of three rings that each hold a third of the weight 1 − r², and two directions in a quadrant. */
const RADII = [1 / 6, 1 / 2, 5 / 6].map((inside) => Math.sqrt(1 - Math.sqrt(1 - inside)));
const [COS2, SIN2] = [Math.cos(Math.PI / 8) ** 2, Math.sin(Math.PI / 8) ** 2];

function correlationAt(distanceKm: number): number {
  for (let i = 1; i < RELIEF_CORRELATION.length; i++) {
    if (distanceKm >= RELIEF_CORRELATION[i][0]) continue;
    const [[nearKm, near], [farKm, far]] = [RELIEF_CORRELATION[i - 1], RELIEF_CORRELATION[i]];
    return near + ((far - near) * (distanceKm - nearKm)) / (farKm - nearKm);
  }
  return 0;
}

/** The share of the relief that a round patch sees. `facing` is the cosine by which the ground is foreshortened. */
export function patchShare(radiusKm: number, facing: number): number {
  const stretch2 = 1 / facing ** 2;
  const [along, across] = [Math.sqrt(COS2 * stretch2 + SIN2), Math.sqrt(SIN2 * stretch2 + COS2)];
  let total = 0;
  for (const radius of RADII)
    total += correlationAt(radius * radiusKm * along) + correlationAt(radius * radiusKm * across);
  return total / (2 * RADII.length);
}

/** Where none is stated, release 0.2.0's: 20 pixels, or 12 of the binned ones of a disc over 1,580 pixels in radius. */
export function patchRadiusKm(frame: Frame): number {
  const pixelKm = kmPerPx(frame);
  if (pixelKm === null) return Infinity;
  const bin = Math.ceil(MOON_RADIUS_KM / pixelKm / 1580);
  return pixelKm * (frame.circumstances.exposure.patchRadiusPx ?? (bin > 1 ? 12 * bin : 20));
}

/** For a crater whose vertical is `up`: the share over its used measurements, by their weight in height. 1 without patches. */
export function patchShares(measurements: Measurements, used: Uint8Array): (crater: number, up: Vec3) => number {
  const { frames, byFrame, byCrater, weights } = measurements;
  if (!frames.some(({ plate }) => plate.craters.method?.includes(TERRAIN))) return () => 1;
  const radiiKm = frames.map(patchRadiusKm);
  return (crater, up) => {
    let [copied, total] = [0, 0];
    for (const m of membersOf(byCrater, crater)) {
      if (!used[m]) continue;
      const frame = byFrame.groupOf[m];
      const { plate, circumstances } = frames[frame];
      const facing = dot(up, circumstances.moon.towardsObserver);
      const weight = weights[m] * Math.max(1 - facing ** 2, Number.EPSILON);
      total += weight;
      if (plate.craters.method?.[m - byFrame.start[frame]] === TERRAIN)
        copied += weight * (1 - patchShare(radiiKm[frame], facing));
    }
    return 1 - copied / total;
  };
}
