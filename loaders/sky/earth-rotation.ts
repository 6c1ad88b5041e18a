import { polynomial } from "../maths/polynomial.js";
import { RAD_PER_ARCSEC, SECONDS_PER_DAY } from "../maths/units.js";
import { axesAboutX, axesAboutY, axesAboutZ, type Mat3, product } from "../maths/vector.js";
import { daysSinceJ2000, type Instant, julianCenturies } from "../time/instant.js";
import type { Moment } from "../time/scales.js";
import { NUTATION_TERMS } from "./nutation-terms.js";

/** Delaunay's l, l′, F, D, Ω in arcseconds (Simon et al. 1994), linear as IAU 2000B takes them. */
const DELAUNAY = [
  [485868.249036, 1717915923.2178],
  [1287104.79305, 129596581.0481],
  [335779.526232, 1739527262.8478],
  [1072260.70369, 1602961601.209],
  [450160.398036, -6962890.5431],
];

/** The Fukushima-Williams angles of the IAU 2006 precession, frame bias included, in arcseconds. */
const GAMMA = [-0.052928, 10.556378, 0.4932044, -0.00031238, -0.000002788, 0.000000026];
const PHI = [84381.412819, -46.811016, 0.0511268, 0.00053289, -0.00000044, -0.0000000176];
const PSI = [-0.041775, 5038.481484, 1.5584175, -0.00018522, -0.000026452, -0.0000000148];
const OBLIQUITY = [84381.406, -46.836769, -0.0001831, 0.0020034, -0.000000576, -0.0000000434];
const MEAN_SIDEREAL_MINUS_ROTATION = [0.014506, 4612.156534, 1.3915817, -0.00000044, -0.000029956, -0.0000000368];

const EXTRA_TURNS_PER_DAY = 0.002737811911354;
export const EARTH_SPIN_RAD_S = (2 * Math.PI * (1 + EXTRA_TURNS_PER_DAY)) / SECONDS_PER_DAY;

const angleRad = (arcsec: readonly number[], centuries: number): number =>
  polynomial(arcsec, centuries) * RAD_PER_ARCSEC;

function nutation(centuries: number): { longitudeRad: number; obliquityRad: number; nodeRad: number } {
  const [l, lSun, f, d, nodeRad] = DELAUNAY.map((terms) => angleRad(terms, centuries));
  // IAU 2000B puts constants in place of the planetary terms.
  let [longitude, obliquity] = [-1350, 3880];
  for (const term of NUTATION_TERMS) {
    const argument = term[0] * l + term[1] * lSun + term[2] * f + term[3] * d + term[4] * nodeRad;
    const sin = Math.sin(argument);
    const cos = Math.cos(argument);
    longitude += (term[5] + term[6] * centuries) * sin + term[7] * cos;
    obliquity += (term[8] + term[9] * centuries) * cos + term[10] * sin;
  }
  return { longitudeRad: longitude * 1e-7 * RAD_PER_ARCSEC, obliquityRad: obliquity * 1e-7 * RAD_PER_ARCSEC, nodeRad };
}

/** IAU 2000. The whole turn of each day is dropped before it can cost digits. */
function earthRotationAngleRad(ut1: Instant<"UT1">): number {
  const turns = ut1.seconds / SECONDS_PER_DAY + 0.5 + 0.779057273264 + EXTRA_TURNS_PER_DAY * daysSinceJ2000(ut1);
  return 2 * Math.PI * (turns % 1);
}

/** Rotations to the true equator and equinox of date, good to about 1 mas. */
export function earthAxes({ tt, ut1, orientation }: Moment): { dateFromIcrs: Mat3; dateFromTerrestrial: Mat3 } {
  const t = julianCenturies(tt);
  const { longitudeRad, obliquityRad, nodeRad } = nutation(t);
  const meanObliquityRad = angleRad(OBLIQUITY, t);
  const equinoxEquationRad =
    longitudeRad * Math.cos(meanObliquityRad) +
    (0.00264096 * Math.sin(nodeRad) + 0.00006352 * Math.sin(2 * nodeRad)) * RAD_PER_ARCSEC;
  const siderealRad = earthRotationAngleRad(ut1) + angleRad(MEAN_SIDEREAL_MINUS_ROTATION, t) + equinoxEquationRad;
  return {
    dateFromIcrs: product(
      axesAboutX(-meanObliquityRad - obliquityRad),
      axesAboutZ(-angleRad(PSI, t) - longitudeRad),
      axesAboutX(angleRad(PHI, t)),
      axesAboutZ(angleRad(GAMMA, t)),
    ),
    dateFromTerrestrial: product(
      axesAboutZ(-siderealRad),
      axesAboutY(orientation.poleXArcsec * RAD_PER_ARCSEC),
      axesAboutX(orientation.poleYArcsec * RAD_PER_ARCSEC),
    ),
  };
}
