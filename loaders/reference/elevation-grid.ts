import { MOON_RADIUS_KM, RAD_PER_DEG, wrap360 } from "../maths/units.js";
import { addScaled, fromDegrees, localAxes, type Mat3, rotateBack, toSpherical } from "../maths/vector.js";

/** Heights of the whole Moon at the centres of square pixels. Rows run from north to south. */
export interface ElevationGrid {
  pixelsPerDegree: number;
  /** The western edge of the first column. */
  westDeg: number;
  /** Absent where the grid is in the mean-Earth frame. */
  meanEarthFromGrid?: Mat3;
  /** Above 1737.4 km. NaN where the grid has none. */
  heightKm(row: number, column: number): number;
}

/** At a mean-Earth place, bilinear between pixel centres. Within half a pixel of a pole the last row stands alone. */
export function gridHeightKm(grid: ElevationGrid, lonDeg: number, latDeg: number): number {
  if (grid.meanEarthFromGrid) {
    const place = toSpherical(rotateBack(grid.meanEarthFromGrid, fromDegrees(lonDeg, latDeg)));
    [lonDeg, latDeg] = [place.lonRad / RAD_PER_DEG, place.latRad / RAD_PER_DEG];
  }
  const [rows, columns] = [180, 360].map((deg) => Math.round(deg * grid.pixelsPerDegree));
  const down = Math.min(Math.max((90 - latDeg) * grid.pixelsPerDegree - 0.5, 0), rows - 1);
  const across = wrap360(lonDeg - grid.westDeg) * grid.pixelsPerDegree - 0.5;
  const [top, left] = [Math.min(Math.floor(down), rows - 2), Math.floor(across)];
  const blend = (a: number, b: number, share: number): number => a + (b - a) * share;
  const inRow = (row: number): number =>
    blend(grid.heightKm(row, (left + columns) % columns), grid.heightKm(row, (left + 1) % columns), across - left);
  return blend(inRow(top), inRow(top + 1), down - top);
}

const RIM_SAMPLES = 32;

/** The mean height round a circle about a mean-Earth place. The centre of a rim's crest lies at this height, not on the floor. */
export function rimHeightKm(grid: ElevationGrid, lonDeg: number, latDeg: number, diameterKm: number): number {
  const up = fromDegrees(lonDeg, latDeg);
  const [east, north] = localAxes(up);
  const reach = Math.tan(diameterKm / 2 / MOON_RADIUS_KM);
  let sumKm = 0;
  for (let k = 0; k < RIM_SAMPLES; k++) {
    const angle = (2 * Math.PI * k) / RIM_SAMPLES;
    const point = addScaled(addScaled(up, east, reach * Math.cos(angle)), north, reach * Math.sin(angle));
    const { lonRad, latRad } = toSpherical(point);
    sumKm += gridHeightKm(grid, lonRad / RAD_PER_DEG, latRad / RAD_PER_DEG);
  }
  return sumKm / RIM_SAMPLES;
}
