import { MOON_RADIUS_KM, RAD_PER_DEG } from "../maths/units.js";
import { dot, localAxes, type Vec3 } from "../maths/vector.js";
import { type Terrain, TERRAIN_REACH_DEG, TERRAIN_UNIT_KM } from "../reference/terrain.js";

/** Sines of a source's altitude. No slope of the terrain hides it above the first; no peak sees it below the second. */
export const HIGHEST_HIDDEN = 0.4;
export const LOWEST_SEEN = -0.11;
/** Longitude and latitude are worked out this many samples apart, and are linear between. */
const SEGMENT = 12;

/** Good to 1e-5 rad, and several times as fast as `Math.atan2`. Abramowitz and Stegun, 4.4.47. */
function quickAtan2(y: number, x: number): number {
  const steep = Math.abs(y) > Math.abs(x);
  const t = steep ? x / y : y / x;
  const s = t * t;
  const angle = t * (0.999866 + s * (-0.3302995 + s * (0.180141 + s * (-0.085133 + s * 0.0208351))));
  if (steep) return (y > 0 ? Math.PI / 2 : -Math.PI / 2) - angle;
  return x >= 0 ? angle : angle + (y >= 0 ? Math.PI : -Math.PI);
}

/**
 * How much of a distant source clears the relief. Its rays stay in planes through the Moon's centre, so along each
 * such great circle a point sees the source if it stands further from the axis than all the ground before it.
 */
export class Horizon {
  /** Across the direction to the source. */
  readonly first: Vec3;
  readonly second: Vec3;
  private readonly circles: number;
  private readonly samples: number;
  private readonly perUnit: number;
  /** From 0 to 255: circle by circle, and along each as the source sinks. */
  private readonly clear: Uint8Array;

  /** Only the half of the Moon that faces `wanted` is worked out. */
  constructor(
    private readonly terrain: Terrain,
    private readonly source: Vec3,
    private readonly sourceRadiusRad: number,
    wanted: Vec3,
  ) {
    [this.first, this.second] = localAxes(source);
    this.circles = 360 * terrain.pixelsPerDegree;
    this.perUnit = this.circles / (2 * Math.PI);
    this.samples = SEGMENT * Math.ceil(((HIGHEST_HIDDEN - LOWEST_SEEN) * this.perUnit + 2) / SEGMENT);
    this.clear = new Uint8Array((this.circles + 2) * this.samples).fill(255);
    for (let circle = 0; circle < this.circles + 2; circle++) {
      const [c, s] = [Math.cos(circle / this.perUnit - Math.PI), Math.sin(circle / this.perUnit - Math.PI)];
      const outward = this.first.map((value, i) => c * value + s * this.second[i]) as unknown as Vec3;
      if (dot(outward, wanted) + HIGHEST_HIDDEN * Math.max(0, dot(source, wanted)) > -0.15) this.sweep(circle, outward);
    }
  }

  private sweep(circle: number, outward: Vec3): void {
    const { source, samples, perUnit, clear } = this;
    const { heights, columns, rows, pixelsPerDegree } = this.terrain;
    const perRad = pixelsPerDegree / RAD_PER_DEG;
    const perAngle = 255 / (1.7 * this.sourceRadiusRad);
    let [column, row, ridgeOutKm, ridgeAlongKm] = [0, 0, 0, 2 * MOON_RADIUS_KM];
    for (let end = 0; end <= samples; end += SEGMENT) {
      const endSin = HIGHEST_HIDDEN - end / perUnit;
      const endCos = Math.sqrt(1 - endSin * endSin);
      const x = endSin * source[0] + endCos * outward[0];
      const y = endSin * source[1] + endCos * outward[1];
      const z = endSin * source[2] + endCos * outward[2];
      const endColumn = Math.atan2(y, x) * perRad + TERRAIN_REACH_DEG * pixelsPerDegree - 0.5;
      const endRow = Math.acos(Math.max(-1, Math.min(1, z))) * perRad - 0.5;
      for (let k = 0; k < SEGMENT && end > 0; k++) {
        const across = column + ((endColumn - column) * k) / SEGMENT;
        const down = row + ((endRow - row) * k) / SEGMENT;
        if (across < 0 || across >= columns - 1 || down < 0 || down >= rows - 1) continue;
        const left = across | 0;
        const top = down | 0;
        const at = top * columns + left;
        const upper = heights[at] + (heights[at + 1] - heights[at]) * (across - left);
        const lower = heights[at + columns] + (heights[at + columns + 1] - heights[at + columns]) * (across - left);
        const radiusKm = MOON_RADIUS_KM + TERRAIN_UNIT_KM * (upper + (lower - upper) * (down - top));
        const sample = end - SEGMENT + k;
        const sin = HIGHEST_HIDDEN - sample / perUnit;
        const outKm = radiusKm * Math.sqrt(1 - sin * sin);
        const share = 127.5 + (perAngle * (outKm - ridgeOutKm)) / Math.abs(ridgeAlongKm - radiusKm * sin);
        if (share < 255) clear[circle * samples + sample] = share > 0 ? share : 0;
        if (outKm > ridgeOutKm) {
          ridgeOutKm = outKm;
          ridgeAlongKm = radiusKm * sin;
        }
      }
      column = endColumn;
      row = endRow;
    }
  }

  /** From 0 to 1, at a vertical given by its parts along the source (within the two limits), `first` and `second`. */
  clearAt(sinAltitude: number, alongFirst: number, alongSecond: number): number {
    const { clear, samples, perUnit } = this;
    const around = (quickAtan2(alongSecond, alongFirst) + 3.14159266) * perUnit;
    const along = (HIGHEST_HIDDEN - sinAltitude) * perUnit;
    const circle = around | 0;
    const sample = along | 0;
    const at = circle * samples + sample;
    const near = clear[at] + (clear[at + 1] - clear[at]) * (along - sample);
    const far = clear[at + samples] + (clear[at + samples + 1] - clear[at + samples]) * (along - sample);
    return (near + (far - near) * (around - circle)) * (1 / 255);
  }
}
