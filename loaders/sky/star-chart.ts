import type { Star } from "./types.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { dot, type Vec3 } from "../maths/vector.js";
import { directionOfEquatorial, equatorialOf, standardOf, tangentPlaneAt, type Vec2 } from "./tangent-plane.js";

export interface FieldStar {
  star: Star;
  /** Standard coordinates of its listed place: good enough to choose stars by. */
  at: Vec2;
}

/** A star list that can be searched by field. */
export class StarChart {
  private readonly byDegreeOfRa: { star: Star; direction: Vec3 }[][] = Array.from({ length: 360 }, () => []);

  constructor(stars: readonly Star[]) {
    for (const star of stars) {
      this.byDegreeOfRa[Math.floor(star.raDeg) % 360].push({ star, direction: directionOfEquatorial(star) });
    }
  }

  /** The stars in a square field about an ICRS direction. */
  inField(centre: Vec3, widthDeg: number): FieldStar[] {
    const { raDeg, decDeg } = equatorialOf(centre);
    const plane = tangentPlaneAt(centre);
    const halfRad = Math.tan((widthDeg / 2) * RAD_PER_DEG);
    const reachDeg = Math.min(179, widthDeg / 2 / Math.cos(Math.min(89.9, Math.abs(decDeg) + widthDeg) * RAD_PER_DEG));
    const cornerCosine = 1 / Math.sqrt(1 + 2 * halfRad ** 2);
    const found: FieldStar[] = [];
    for (let degree = Math.floor(raDeg - reachDeg); degree <= raDeg + reachDeg; degree++) {
      for (const { star, direction } of this.byDegreeOfRa[(degree + 360) % 360]) {
        if (dot(direction, centre) < cornerCosine) continue;
        const at = standardOf(plane, direction);
        if (Math.abs(at[0]) <= halfRad && Math.abs(at[1]) <= halfRad) found.push({ star, at });
      }
    }
    return found;
  }
}
