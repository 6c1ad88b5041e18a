// Framework serves nothing from outside src/, so these repeat loaders/maths/units.ts and loaders/schema/limits.ts.
// A test holds them equal.

export const RAD_PER_DEG = Math.PI / 180;
export const MOON_RADIUS_KM = 1737.4;
export const LEAST_SPREAD_DEG = 0.1;
export const LARGEST_DEPTH_SIGMA_KM = 100;
export const LEAST_MEASURED_SHARE = 0.5;
export const LEAST_RESOLVED_PX = 3;
