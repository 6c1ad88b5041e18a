import { dot, type Vec3 } from "../maths/vector.js";
import { directionOf, standardOf, type TangentPlane, tangentPlaneAt, type Vec2 } from "../sky/tangent-plane.js";
import {
  type Affine,
  type AffineFit,
  composed,
  determinant,
  fitAffine,
  inverted,
  lengthOf,
  mapped,
  minus,
} from "./affine.js";

export interface TurnerRound {
  tangentPoint: Vec3;
  /** The turn given to the measured axes in this round (equation 9). */
  phiRad: number;
  /** For the turned axes, with their origin at the optical centre. */
  constants: Affine;
  rmsRad: number;
}

/** `map` takes x, y as measured to standard coordinates on `plane` (equation 1). */
export interface PlateSolution extends AffineFit {
  plane: TangentPlane;
  /** Of every star, used or not. */
  standard: Vec2[];
  rounds: TurnerRound[];
}

/** 0.2 mas: the tangent point enters the plate only in second order. */
const SETTLED_RAD = 1e-9;
const MOST_ROUNDS = 12;

/** The six constants for a known tangent point (equations 1, 2). Stars of zero weight are only projected. */
export function fitPlate(
  measured: readonly Vec2[],
  observed: readonly Vec3[],
  weights: readonly number[],
  plane: TangentPlane,
): PlateSolution | null {
  // A star wrongly named may lie behind the plane, where it has no projection.
  const inFront = observed.map((direction) => dot(direction, plane[2]) > 0.1);
  if (inFront.some((seen, i) => !seen && weights[i] > 0)) return null;
  const standard = observed.map((direction, i): Vec2 => (inFront[i] ? standardOf(plane, direction) : [10, 0]));
  const fit = fitAffine(measured, standard, weights);
  return fit && { map: fit.map, cofactor: fit.cofactor, plane, standard, rounds: [] };
}

/** The angle from X to the measured x axis, from all stars, whichever face of the plate is up. */
export function rotationRad(map: Affine): number {
  const parity = Math.sign(determinant(map));
  return Math.atan2(map[3] - parity * map[1], map[0] + parity * map[4]);
}

function rmsRad(solution: PlateSolution, measured: readonly Vec2[], weights: readonly number[]): number {
  let [squares, count] = [0, 0];
  measured.forEach((point, i) => {
    if (weights[i] === 0) return;
    squares += lengthOf(minus(mapped(solution.map, point), solution.standard[i])) ** 2;
    count += 2;
  });
  return Math.sqrt(squares / count);
}

/** Turner's method, moving the tangent point until it falls on the plate's optical centre (equations 1, 9, 10). */
export function solvePlate(
  measured: readonly Vec2[],
  observed: readonly Vec3[],
  weights: readonly number[],
  opticalCentre: Vec2,
  roughCentre: Vec3,
): PlateSolution | null {
  const rounds: TurnerRound[] = [];
  let [tangentPoint, turnedRad] = [roughCentre, 0];
  while (rounds.length < MOST_ROUNDS) {
    const solution = fitPlate(measured, observed, weights, tangentPlaneAt(tangentPoint));
    if (!solution) return null;
    // Least squares commutes with a turn of the axes, so the turned constants follow from those of the plate as measured.
    const angleRad = rotationRad(solution.map);
    const [cos, sin, parity] = [Math.cos(angleRad), Math.sin(angleRad), Math.sign(determinant(solution.map))];
    const turned = composed(
      [cos, -parity * sin, 0, sin, parity * cos, 0],
      [1, 0, -opticalCentre[0], 0, 1, -opticalCentre[1]],
    );
    const constants = composed(solution.map, inverted(turned));
    const phiRad = Math.atan2(Math.sin(angleRad - turnedRad), Math.cos(angleRad - turnedRad));
    rounds.push({ tangentPoint, phiRad, constants, rmsRad: rmsRad(solution, measured, weights) });

    const centre: Vec2 = [constants[2], constants[5]];
    if (lengthOf(centre) < SETTLED_RAD) return { ...solution, rounds };
    // Equation 10 in its exact form, which holds at any declination.
    [tangentPoint, turnedRad] = [directionOf(solution.plane, centre), angleRad];
  }
  return null;
}
