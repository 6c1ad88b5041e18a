export const RAD_PER_DEG = Math.PI / 180;
export const RAD_PER_ARCSEC = RAD_PER_DEG / 3600;
export const RAD_PER_MAS = RAD_PER_ARCSEC / 1000;
export const SECONDS_PER_DAY = 86400;
export const AU_KM = 149597870.7;
export const LIGHT_KM_S = 299792.458;
/** The IAU 2015 mean radius (IAU_2015:30100), from which heights are counted. */
export const MOON_RADIUS_KM = 1737.4;

/** Into [0, 360). */
export function wrap360(deg: number): number {
  return deg - 360 * Math.floor(deg / 360);
}

/** Into [−180, 180). */
export function wrap180(deg: number): number {
  return deg - 360 * Math.floor(deg / 360 + 0.5);
}
