import { median } from "../../maths/averages.js";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import { addScaled, dot, localAxes, rotate, rotateBack, scale, unit, type Vec3 } from "../../maths/vector.js";
import { mapped } from "../../plates/affine.js";
import type { Circumstances } from "../../plates/circumstances.js";
import { CraterProjector } from "../../sky/crater-projector.js";
import { refract } from "../../sky/refraction.js";
import { standardOf, tangentPlaneAt, type Vec2 } from "../../sky/tangent-plane.js";
import { type Places, sampleOf } from "../places.js";
import { projected, trimmedFit } from "../trimmed-fit.js";
import { type DiscPoint, fitDisc } from "./disc-fit.js";
import type { Sighting } from "./sighting.js";

const FEWEST_CRATERS = 8;
/** The fit is linear for turns smaller than this, and says nothing of use if its error is larger than the next. */
const SETTLED_RAD = 0.003;
const VAGUE_RAD = 0.05;

/** From where the pattern of a starless photograph's craters says that the Moon was seen; null if they cannot tell. */
export function sightLibration(circumstances: Circumstances, places: Places, mostCraters: number): Sighting | null {
  const { exposure, moon, atmosphere } = circumstances;
  const plate = exposure.lunarPlate.craters.xMm.length > 0 ? exposure.lunarPlate : exposure.starPlate;
  const { measuredMm, placesKm } = sampleOf(plate.craters, places, mostCraters);
  if (measuredMm.length < FEWEST_CRATERS) return null;
  const centre = refract(atmosphere, moon.apparent);
  const plane = tangentPlaneAt(centre);
  const projector = new CraterProjector(moon, atmosphere, plane);
  const assumed = localAxes(scale(rotateBack(moon.icrsFromPrincipal, moon.centreKm), -1));
  const [east, north, up] = assumed;

  // The sky's axes are turned to the Moon's own east and north, in lunar radii.
  const origin = standardOf(plane, centre);
  const [[ex, ey], [nx, ny]] = [east, north].map((axis) => projected(projector, scale(axis, MOON_RADIUS_KM)));
  const onDisc = ([x, y]: Vec2): Vec2 => {
    const [dx, dy, size] = [x - origin[0], y - origin[1], ex * ny - ey * nx];
    return [(dx * ny - dy * nx) / size, (dy * ex - dx * ey) / size];
  };

  let seen: Vec3 = up;
  for (let round = 0; round < 6; round++) {
    // To see the Moon from another side is to turn its craters the other way.
    const axes = localAxes(seen);
    const turnedKm = placesKm.map((km) => rotateBack(assumed, rotate(axes, km)));
    const computed = turnedKm.map((km) => onDisc(projected(projector, km)));
    const start = trimmedFit(measuredMm, computed);
    if (!start) return null;
    const points = computed.flatMap(([u, v], i): DiscPoint[] => {
      const [x, y] = mapped(start.map, measuredMm[i]);
      return start.weights[i] ? [{ u, v, depth: dot(turnedKm[i], up) / MOON_RADIUS_KM, dx: x - u, dy: y - v }] : [];
    });
    const typical = median(points.map(({ dx, dy }) => Math.hypot(dx, dy)));
    const fit = typical < 0.1 ? fitDisc(points) : null;
    if (!fit || !(fit.sigmaRad < VAGUE_RAD)) return null;
    seen = unit(addScaled(addScaled(seen, axes[0], fit.turnRad[0]), axes[1], fit.turnRad[1]));
    if (Math.hypot(...fit.turnRad) < SETTLED_RAD)
      return {
        circumstances,
        seen,
        anchorKm: null,
        covariance: [fit.sigmaRad ** 2, 0, fit.sigmaRad ** 2],
        calibration: null,
      };
  }
  return null;
}
