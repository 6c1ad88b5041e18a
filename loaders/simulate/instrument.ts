import { RAD_PER_DEG } from "../maths/units.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import type { Random } from "./random.js";

/** Takes standard coordinates to the measuring machine's millimetres. */
export type Mounting = (standard: Vec2) => Vec2;

export interface Lamp {
  id: string;
  /** In standard coordinates. */
  at: Vec2;
}

const MIRRORED_SHARE = 0.25;
/** Of scale and skew. */
const DISTORTION = 2e-4;
/** Half the sides of the two squares of lamps: 130 mm and 40 mm at a focal length of 8 m. */
const LAMP_SQUARES_RAD = [0.93 * RAD_PER_DEG, 0.285 * RAD_PER_DEG];
// prettier-ignore
const CORNERS: readonly Vec2[] = [[1, 1], [1, -1], [-1, -1], [-1, 1]];

/** A plate laid in the machine at any angle, perhaps face down, with slightly unequal and skew axes. */
export function mountPlate(focalLengthMm: number, random: Random): Mounting {
  const angle = random.between(0, 2 * Math.PI);
  const parity = random.chance(MIRRORED_SHARE) ? -1 : 1;
  const [a, b, d, e] = [parity * Math.cos(angle), Math.sin(angle), -parity * Math.sin(angle), Math.cos(angle)].map(
    (element) => focalLengthMm * (element + random.normal(DISTORTION)),
  );
  const [c, f] = [0, 1].map(() => Number((focalLengthMm * random.between(0.028, 0.03)).toFixed(4)));
  return ([x, y]) => [a * x + b * y + c, d * x + e * y + f];
}

/** The eight lamps as they stand from one calibration to the next. */
export function placeLamps(random: Random): { star: Lamp[]; lunar: Lamp[] } {
  const [star, lunar] = LAMP_SQUARES_RAD.map((halfRad, square) =>
    CORNERS.map(([x, y], corner): Lamp => {
      const at: Vec2 = [halfRad * (x + random.normal(0.005)), halfRad * (y + random.normal(0.005))];
      return { id: String(4 * square + corner + 1), at };
    }),
  );
  return { star, lunar };
}
