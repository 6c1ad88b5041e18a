import { MOON_RADIUS_KM } from "../maths/units.js";
import type { Vec3 } from "../maths/vector.js";
import { only, type Parameter } from "./estimates.js";
import { type Harmonic, HARMONICS } from "../maths/harmonics.js";

/**
 * To first order in its departure from a sphere, each shape is a sum of harmonics. They are on the mean-Earth
 * axes; on the principal axes, 100″ away, the parameters would differ by about a metre.
 */
export interface Shape {
  model: string;
  terms: readonly Harmonic[];
  parameters: readonly Parameter[];
}

const X: Vec3 = [1, 0, 0];
const Y: Vec3 = [0, 1, 0];
const Z: Vec3 = [0, 0, 1];

/** The sum of a shape's terms of the given degrees in one direction. */
function along(
  terms: readonly Harmonic[],
  [name, direction, degrees, description]: readonly [string, Vec3, readonly number[], string],
): Parameter {
  const of = terms.map((term) => (degrees.includes(term.degree) ? term.at(direction) : 0));
  return { name, description, unit: "km", of, offset: degrees.includes(0) ? MOON_RADIUS_KM : 0 };
}

const OFFSETS = [
  ["offset_xi", Y, [1], "Centre of figure from the origin, along xi (east)"],
  ["offset_eta", Z, [1], "Centre of figure from the origin, along eta (north)"],
  ["offset_zeta", X, [1], "Centre of figure from the origin, along zeta (towards Earth)"],
] as const;

const SPHERE = [
  ["radius", X, [0], "Radius of the best sphere"],
  ...OFFSETS,
  ["earthward_radius", X, [0, 1], "From the origin to the sphere, towards Earth: radius + offset_zeta"],
] as const;

const ELLIPSOID = [
  ["semi_axis_xi", Y, [0, 2], "Semi-axis along xi (east)"],
  ["semi_axis_eta", Z, [0, 2], "Semi-axis along eta (polar)"],
  ["semi_axis_zeta", X, [0, 2], "Semi-axis along zeta (towards Earth)"],
  ...OFFSETS,
] as const;

const SPHERE_TERMS = HARMONICS.filter(({ degree }) => degree < 2);
const ELLIPSOID_TERMS = HARMONICS.filter(({ name, degree }) => degree < 2 || name === "C20" || name === "C22");

export const SHAPES: readonly Shape[] = [
  {
    model: "sphere",
    terms: SPHERE_TERMS,
    parameters: SPHERE.map((row) => along(SPHERE_TERMS, row)),
  },
  {
    model: "ellipsoid",
    terms: ELLIPSOID_TERMS,
    parameters: ELLIPSOID.map((row) => along(ELLIPSOID_TERMS, row)),
  },
  {
    model: "harmonics",
    terms: HARMONICS,
    parameters: HARMONICS.map(({ name, degree }, i) => ({
      name,
      description: `Coefficient of the radius, degree ${degree} and order ${name[2]}: 4 pi normalised, mean-Earth frame`,
      unit: "km",
      of: only(i, HARMONICS.length),
      offset: degree === 0 ? MOON_RADIUS_KM : 0,
    })),
  },
];
