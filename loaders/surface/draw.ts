import { MOON_RADIUS_KM, RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad, type Vec3 } from "../maths/vector.js";
import type { Albedo } from "../reference/albedo.js";
import { type Terrain, TERRAIN_REACH_DEG, TERRAIN_UNIT_KM } from "../reference/terrain.js";
import { HIGHEST_HIDDEN, Horizon, LOWEST_SEEN } from "./horizon.js";
import type { Scene } from "./scene.js";

/** The Moon on a square grid. Pixel (i, j) lies at u = (i − centrePx) / radiusPx, v = (j − centrePx) / radiusPx. */
export interface Drawing {
  size: number;
  centrePx: number;
  radiusPx: number;
  /** Light and shadow on a Moon of one colour: about 1 at full Moon. */
  shade: Float32Array;
  /** The albedo map's grey, from 0 to 1. */
  albedo: Float32Array;
}

const SUN_RADIUS_RAD = 0.00465;
/** The highest mountains at the limb stand out less than this. */
const REACH_RADII = 1.008;

/** The share of Lommel-Seeliger's law against Lambert's (McEwen 1991). */
export function lunarShare(phaseDeg: number): number {
  return Math.max(0, 1 - 0.019 * phaseDeg + 2.42e-4 * phaseDeg ** 2 - 1.46e-6 * phaseDeg ** 3);
}

/** Each square between four heights adds its light to the pixels where it appears, weighted by the area that it shows. */
class Painter {
  /** Area, area × shade and area × albedo, for each pixel. */
  readonly sums: Float32Array;
  private readonly cosLon: Float64Array;
  private readonly sinLon: Float64Array;
  private readonly albedoRow: Float32Array;
  private readonly sunlit: Horizon;
  private readonly seen: Horizon;
  private readonly share: number;

  constructor(
    private readonly scene: Scene,
    private readonly terrain: Terrain,
    private readonly albedo: Albedo,
    private readonly size: number,
    private readonly radiusPx: number,
  ) {
    const lonRad = (column: number): number =>
      ((column + 1) / terrain.pixelsPerDegree - TERRAIN_REACH_DEG) * RAD_PER_DEG;
    this.sums = new Float32Array(3 * size * size);
    this.cosLon = new Float64Array(terrain.columns).map((_, column) => Math.cos(lonRad(column)));
    this.sinLon = new Float64Array(terrain.columns).map((_, column) => Math.sin(lonRad(column)));
    this.albedoRow = new Float32Array(albedo.columns);
    this.sunlit = new Horizon(terrain, scene.towardsLight, SUN_RADIUS_RAD, scene.axes[2]);
    this.seen = new Horizon(terrain, scene.axes[2], SUN_RADIUS_RAD, scene.towardsLight);
    this.share = lunarShare(angleBetweenRad(scene.towardsLight, scene.axes[2]) / RAD_PER_DEG);
  }

  private blendAlbedo(latDeg: number): void {
    const { columns, rows, values } = this.albedo;
    const down = Math.min(Math.max(((90 - latDeg) / 180) * rows - 0.5, 0), rows - 1.001);
    const start = Math.floor(down) * columns;
    const part = down - Math.floor(down);
    for (let i = 0; i < columns; i++) {
      this.albedoRow[i] = (values[start + i] + (values[start + columns + i] - values[start + i]) * part) / 255;
    }
  }

  paintRow(row: number): void {
    const { sums, cosLon, sinLon, albedoRow, sunlit, seen, share, size } = this;
    const { heights, columns, pixelsPerDegree } = this.terrain;
    const latDeg = 90 - (row + 1) / pixelsPerDegree;
    const cosLat = Math.cos(latDeg * RAD_PER_DEG);
    const sinLat = Math.sin(latDeg * RAD_PER_DEG);
    this.blendAlbedo(latDeg);
    const [[ux, uy], [vx, vy, vz], [ox, oy, oz]] = this.scene.axes;
    const [sx, sy, sz] = this.scene.towardsLight;
    const [[ax, ay], [bx, by, bz]]: Vec3[] = [sunlit.first, sunlit.second];
    const perDistance = 1 / this.scene.distanceKm;
    const pxPerKm = this.radiusPx / MOON_RADIUS_KM;
    const centrePx = (size - 1) / 2;
    const northPerUnit = (0.5 * TERRAIN_UNIT_KM * pixelsPerDegree) / (MOON_RADIUS_KM * RAD_PER_DEG);
    const eastPerUnit = northPerUnit / cosLat;
    const albedoPerColumn = albedoRow.length / (360 * pixelsPerDegree);
    const albedoStart = ((180 - TERRAIN_REACH_DEG) * pixelsPerDegree + 1) * albedoPerColumn - 0.5;
    // Columns crowd together towards the poles.
    const stride = Math.floor(1 / cosLat);
    const area = stride * cosLat;

    for (let column = 0; column < columns - 1; column += stride) {
      const c = cosLon[column];
      const s = sinLon[column];
      const levelToEye = ox * c + oy * s;
      const levelToSun = sx * c + sy * s;
      const upToEye = cosLat * levelToEye + sinLat * oz;
      const upToSun = cosLat * levelToSun + sinLat * sz;
      if (upToEye <= LOWEST_SEEN || upToSun <= LOWEST_SEEN) continue;

      const at = row * columns + column;
      const northWest = heights[at];
      const northEast = heights[at + 1];
      const southWest = heights[at + columns];
      const southEast = heights[at + columns + 1];
      const slopeEast = (northEast + southEast - northWest - southWest) * eastPerUnit;
      const slopeNorth = (northWest + northEast - southWest - southEast) * northPerUnit;
      // Cosines of emission and incidence, each times the facet's area over its level area.
      const emission = upToEye - slopeEast * (oy * c - ox * s) - slopeNorth * (cosLat * oz - sinLat * levelToEye);
      if (emission <= 0) continue;
      const incidence = upToSun - slopeEast * (sy * c - sx * s) - slopeNorth * (cosLat * sz - sinLat * levelToSun);

      const upU = cosLat * (ux * c + uy * s);
      const upV = cosLat * (vx * c + vy * s) + sinLat * vz;
      let weight = emission * area;
      if (upToEye < HIGHEST_HIDDEN) weight *= seen.clearAt(upToEye, upU, upV);
      let shade = 0;
      if (incidence > 0) {
        const flat = 1 / Math.sqrt(1 + slopeEast * slopeEast + slopeNorth * slopeNorth);
        shade = incidence * ((2 * share) / (incidence + emission) + (1 - share) * flat);
        if (upToSun < HIGHEST_HIDDEN) {
          shade *= sunlit.clearAt(upToSun, cosLat * (ax * c + ay * s), cosLat * (bx * c + by * s) + sinLat * bz);
        }
      }
      const across = albedoStart + column * albedoPerColumn;
      const west = across | 0;
      const grey = albedoRow[west] + (albedoRow[west + 1] - albedoRow[west]) * (across - west);

      const radiusKm = MOON_RADIUS_KM + 0.25 * TERRAIN_UNIT_KM * (northWest + northEast + southWest + southEast);
      const reachPx = (radiusKm * pxPerKm) / (1 - radiusKm * upToEye * perDistance);
      const x = centrePx + reachPx * upU;
      const y = centrePx + reachPx * upV;
      const left = x | 0;
      const top = y | 0;
      const lower = weight * (y - top);
      const upper = weight - lower;
      const upperRight = upper * (x - left);
      const lowerRight = lower * (x - left);
      let to = 3 * (top * size + left);
      sums[to] += upper - upperRight;
      sums[to + 1] += (upper - upperRight) * shade;
      sums[to + 2] += (upper - upperRight) * grey;
      sums[to + 3] += upperRight;
      sums[to + 4] += upperRight * shade;
      sums[to + 5] += upperRight * grey;
      to += 3 * size;
      sums[to] += lower - lowerRight;
      sums[to + 1] += (lower - lowerRight) * shade;
      sums[to + 2] += (lower - lowerRight) * grey;
      sums[to + 3] += lowerRight;
      sums[to + 4] += lowerRight * shade;
      sums[to + 5] += lowerRight * grey;
    }
  }
}

/** Draws the Moon with cast shadows and hidden slopes. A pixel must be no smaller than the terrain's own. */
export function drawMoon(scene: Scene, terrain: Terrain, albedoMap: Albedo, radiusPx: number): Drawing {
  const size = 2 * Math.ceil(REACH_RADII * radiusPx) + 9;
  const painter = new Painter(scene, terrain, albedoMap, size, radiusPx);
  for (let row = 0; row < terrain.rows - 1; row++) painter.paintRow(row);

  const { sums } = painter;
  const [shade, albedo] = [new Float32Array(size * size), new Float32Array(size * size)];
  // A pixel at the limb is only partly covered, and must fade.
  const leastArea = 0.5 * (terrain.pixelsPerDegree / RAD_PER_DEG / radiusPx) ** 2;
  for (let i = 0; i < shade.length; i++) {
    const area = sums[3 * i];
    if (!(area > 0)) continue;
    shade[i] = sums[3 * i + 1] / Math.max(area, leastArea);
    albedo[i] = sums[3 * i + 2] / area;
  }
  return { size, centrePx: (size - 1) / 2, radiusPx, shade, albedo };
}
