import { LIGHT_KM_S } from "../maths/units.js";
import { addScaled, dot, type Mat3, product, rotate, unit, type Vec3 } from "../maths/vector.js";
import type { MoonView } from "./moon.js";
import { type Atmosphere, refract, refractionTangent } from "./refraction.js";
import { standardOf, type TangentPlane, tangentPlaneAt, type Vec2 } from "./tangent-plane.js";

/** How standard coordinates change as an apparent direction moves east and north: [∂X/∂east, ∂X/∂north, ∂Y/∂east, ∂Y/∂north]. */
export function standardPerSky(
  plane: TangentPlane,
  atmosphere: Atmosphere,
  apparent: Vec3,
): [number, number, number, number] {
  const stepRad = 1e-5;
  const at = (axis: Vec3, by: number): Vec2 =>
    standardOf(plane, refract(atmosphere, unit(addScaled(apparent, axis, by))));
  const [east, north] = tangentPlaneAt(apparent)
    .slice(0, 2)
    .map((axis) => at(axis, stepRad).map((ahead, i) => (ahead - at(axis, -stepRad)[i]) / (2 * stepRad)));
  return [east[0], north[0], east[1], north[1]];
}

/**
 * Takes points fixed in the Moon to the standard coordinates of one exposure. It equals
 * `standardOf(plane, refract(atmosphere, apparentPoint(view, point)))`, with all that an exposure shares worked out
 * once and nothing allocated.
 */
export class CraterProjector {
  /** The results of the last `project`, in radians. */
  x = 0.5;
  y = 0.5;
  /** ∂(X, Y)/∂(x, y, z) of the last point, row by row, in radians a kilometre. Good to a part in 10⁴. */
  readonly partials = new Float64Array(6);

  // Everything below is on the axes of the tangent plane.
  private readonly turn: Float64Array;
  private readonly centreKm: Float64Array;
  private readonly moonKmS: Float64Array;
  private readonly observerC: Float64Array;
  private readonly zenith: Float64Array;
  /** ∂(X, Y)/∂direction at the Moon's centre. */
  private readonly slope: Float64Array;
  private readonly distanceKm: number;
  private readonly closingKmS: number;
  private readonly inverseLorentz: number;

  constructor(
    view: MoonView,
    private readonly atmosphere: Atmosphere,
    plane: TangentPlane,
  ) {
    const { velocityC, dateFromIcrs } = view.observer;
    const planeFromIcrs: Mat3 = product(plane, dateFromIcrs);
    this.turn = Float64Array.from(product(planeFromIcrs, view.icrsFromPrincipal).flat());
    this.centreKm = Float64Array.from(rotate(planeFromIcrs, view.centreKm));
    this.moonKmS = Float64Array.from(rotate(planeFromIcrs, view.velocityKmS));
    this.observerC = Float64Array.from(rotate(planeFromIcrs, velocityC));
    this.zenith = Float64Array.from(rotate(plane, atmosphere.zenith));
    this.distanceKm = view.distanceKm;
    this.closingKmS = LIGHT_KM_S + dot(unit(view.centreKm), view.velocityKmS);
    this.inverseLorentz = Math.sqrt(1 - dot(velocityC, velocityC));
    const [xEast, xNorth, yEast, yNorth] = standardPerSky(plane, atmosphere, view.apparent);
    const [east, north] = tangentPlaneAt(view.apparent).map((axis) => rotate(plane, axis));
    this.slope = Float64Array.from([
      ...east.map((value, i) => xEast * value + xNorth * north[i]),
      ...east.map((value, i) => yEast * value + yNorth * north[i]),
    ]);
  }

  /** All that `project` needs, in the order of the kernel that does the same for many points. */
  constants(): number[] {
    const { turn, centreKm, moonKmS, observerC, zenith, slope, distanceKm, closingKmS, inverseLorentz } = this;
    const { aRad, bRad } = this.atmosphere;
    return [
      ...turn,
      ...centreKm,
      ...moonKmS,
      ...observerC,
      ...zenith,
      ...slope,
      distanceKm,
      closingKmS,
      inverseLorentz,
      aRad,
      bRad,
    ];
  }

  /** The point is on the principal axes, in kilometres. */
  project(px: number, py: number, pz: number): void {
    const { turn, centreKm, moonKmS, observerC, zenith, slope, partials } = this;
    let x = centreKm[0] + turn[0] * px + turn[1] * py + turn[2] * pz;
    let y = centreKm[1] + turn[3] * px + turn[4] * py + turn[5] * pz;
    let z = centreKm[2] + turn[6] * px + turn[7] * py + turn[8] * pz;

    // The point's own light time.
    const earlierS = (Math.sqrt(x * x + y * y + z * z) - this.distanceKm) / this.closingKmS;
    x -= moonKmS[0] * earlierS;
    y -= moonKmS[1] * earlierS;
    z -= moonKmS[2] * earlierS;
    const perKm = 1 / Math.sqrt(x * x + y * y + z * z);

    // Aberration, in the form that keeps a unit vector's length.
    const along = (x * observerC[0] + y * observerC[1] + z * observerC[2]) * perKm;
    const ofDirection = (this.inverseLorentz * perKm) / (1 + along);
    const ofVelocity = (1 + along / (1 + this.inverseLorentz)) / (1 + along);
    x = x * ofDirection + observerC[0] * ofVelocity;
    y = y * ofDirection + observerC[1] * ofVelocity;
    z = z * ofDirection + observerC[2] * ofVelocity;

    // Only a move across the line of sight shows.
    for (let row = 0; row < 6; row += 3) {
      const lengthwise = slope[row] * x + slope[row + 1] * y + slope[row + 2] * z;
      const gx = (slope[row] - lengthwise * x) * perKm;
      const gy = (slope[row + 1] - lengthwise * y) * perKm;
      const gz = (slope[row + 2] - lengthwise * z) * perKm;
      partials[row] = gx * turn[0] + gy * turn[3] + gz * turn[6];
      partials[row + 1] = gx * turn[1] + gy * turn[4] + gz * turn[7];
      partials[row + 2] = gx * turn[2] + gy * turn[5] + gz * turn[8];
    }

    // Refraction, then the projection, in which length does not matter.
    const cosZ = x * zenith[0] + y * zenith[1] + z * zenith[2];
    const sinZ = Math.sqrt(Math.max(1 - cosZ * cosZ, 1e-20));
    const lift = refractionTangent(this.atmosphere.aRad, this.atmosphere.bRad, sinZ / cosZ) / sinZ;
    const keep = 1 - lift * cosZ;
    const perAlong = 1 / (z * keep + zenith[2] * lift);
    this.x = (x * keep + zenith[0] * lift) * perAlong;
    this.y = (y * keep + zenith[1] * lift) * perAlong;
  }
}
