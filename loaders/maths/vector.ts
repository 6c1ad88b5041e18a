import { RAD_PER_DEG } from "./units.js";

export type Vec3 = readonly [number, number, number];
/** Three rows. */
export type Mat3 = readonly [Vec3, Vec3, Vec3];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, k: number): Vec3 => [a[0] * k, a[1] * k, a[2] * k];
/** a + k b */
export const addScaled = (a: Vec3, b: Vec3, k: number): Vec3 => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const unit = (a: Vec3): Vec3 => scale(a, 1 / norm(a));

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Accurate at small angles too, where an arccosine is not. */
export function angleBetweenRad(a: Vec3, b: Vec3): number {
  return Math.atan2(norm(cross(a, b)), dot(a, b));
}

export function fromSpherical(lonRad: number, latRad: number, radius = 1): Vec3 {
  const across = radius * Math.cos(latRad);
  return [across * Math.cos(lonRad), across * Math.sin(lonRad), radius * Math.sin(latRad)];
}

export const fromDegrees = (lonDeg: number, latDeg: number): Vec3 =>
  fromSpherical(lonDeg * RAD_PER_DEG, latDeg * RAD_PER_DEG);

/** The longitude is in (−π, π]. */
export function toSpherical(a: Vec3): { lonRad: number; latRad: number; radius: number } {
  return { lonRad: Math.atan2(a[1], a[0]), latRad: Math.atan2(a[2], Math.hypot(a[0], a[1])), radius: norm(a) };
}

/** Rows east, north and up at the direction of `a`. */
export function localAxes(a: Vec3): Mat3 {
  const up = unit(a);
  const lonRad = Math.atan2(up[1], up[0]);
  const east: Vec3 = [-Math.sin(lonRad), Math.cos(lonRad), 0];
  return [east, cross(up, east), up];
}

export const rotate = (m: Mat3, a: Vec3): Vec3 => [dot(m[0], a), dot(m[1], a), dot(m[2], a)];
/** mᵀ a, the inverse of `rotate` for a rotation. */
export const rotateBack = (m: Mat3, a: Vec3): Vec3 => addScaled(addScaled(scale(m[0], a[0]), m[1], a[1]), m[2], a[2]);

export function transpose(m: Mat3): Mat3 {
  return [
    [m[0][0], m[1][0], m[2][0]],
    [m[0][1], m[1][1], m[2][1]],
    [m[0][2], m[1][2], m[2][2]],
  ];
}

/** The matrix product, so the last factor acts first. */
export function product(...factors: Mat3[]): Mat3 {
  return factors.reduce((a, b) => [rotateBack(b, a[0]), rotateBack(b, a[1]), rotateBack(b, a[2])]);
}

/** Turns the axes, not the vector, anticlockwise about x; likewise the next two. */
export function axesAboutX(rad: number): Mat3 {
  const [c, s] = [Math.cos(rad), Math.sin(rad)];
  return [
    [1, 0, 0],
    [0, c, s],
    [0, -s, c],
  ];
}

export function axesAboutY(rad: number): Mat3 {
  const [c, s] = [Math.cos(rad), Math.sin(rad)];
  return [
    [c, 0, -s],
    [0, 1, 0],
    [s, 0, c],
  ];
}

export function axesAboutZ(rad: number): Mat3 {
  const [c, s] = [Math.cos(rad), Math.sin(rad)];
  return [
    [c, s, 0],
    [-s, c, 0],
    [0, 0, 1],
  ];
}
