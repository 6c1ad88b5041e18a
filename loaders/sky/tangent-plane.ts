import { RAD_PER_DEG, wrap360 } from "../maths/units.js";
import { dot, fromDegrees, localAxes, type Mat3, rotateBack, toSpherical, unit, type Vec3 } from "../maths/vector.js";

export type Vec2 = readonly [number, number];

/** Rows: east, north and the tangent point itself. */
export type TangentPlane = Mat3;

export function tangentPlaneAt(direction: Vec3): TangentPlane {
  return localAxes(direction);
}

/** The standard coordinates X, Y of a direction: its gnomonic projection, in radians at the tangent point. */
export function standardOf(plane: TangentPlane, direction: Vec3): Vec2 {
  const along = dot(plane[2], direction);
  return [dot(plane[0], direction) / along, dot(plane[1], direction) / along];
}

export function directionOf(plane: TangentPlane, standard: Vec2): Vec3 {
  return unit(rotateBack(plane, [standard[0], standard[1], 1]));
}

export function equatorialOf(direction: Vec3): { raDeg: number; decDeg: number } {
  const { lonRad, latRad } = toSpherical(direction);
  return { raDeg: wrap360(lonRad / RAD_PER_DEG), decDeg: latRad / RAD_PER_DEG };
}

export function directionOfEquatorial({ raDeg, decDeg }: { raDeg: number; decDeg: number }): Vec3 {
  return fromDegrees(raDeg, decDeg);
}
