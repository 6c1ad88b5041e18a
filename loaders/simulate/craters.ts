import { byId } from "../campaign/ids.js";
import type { Crater } from "../campaign/types.js";
import { MOON_RADIUS_KM, RAD_PER_DEG } from "../maths/units.js";
import { dot, fromDegrees, type Mat3, toSpherical, type Vec3 } from "../maths/vector.js";
import { principalOfSelenographic, type Selenographic } from "../sky/moon.js";
import type { Random } from "./random.js";
import { rounded, type TrueCrater } from "./truth.js";

const FARTHEST_COSINE = Math.cos(75 * RAD_PER_DEG);
/** Small craters make the best control points. */
const [SMALLEST_KM, LARGEST_KM] = [3, 16];
/** The simulated Moon is a sphere about as LOLA finds it, displaced from the centre of mass, with uncorrelated relief. */
export const SIMULATED_FIGURE = { radiusKm: 1737.15, centreKm: [-1.78, -0.73, 0.24] as Vec3, reliefKm: 0.8 };

function unnamedPoint(number: number, random: Random): Crater {
  const [along, angle] = [random.between(FARTHEST_COSINE, 1), random.between(0, 2 * Math.PI)];
  const across = Math.sqrt(1 - along ** 2);
  const { lonRad, latRad } = toSpherical([along, across * Math.cos(angle), across * Math.sin(angle)]);
  const [lonDeg, latDeg] = [lonRad, latRad].map((rad) => rounded(rad / RAD_PER_DEG, 4));
  const id = `P${String(number).padStart(6, "0")}`;
  return { id, name: null, lonDeg, latDeg, radiusKm: MOON_RADIUS_KM, diameterKm: null };
}

/** Near-side craters, sorted by id: the gazetteer's small ones, then its others, then unnamed points. */
export function chooseCraters(gazetteer: readonly Crater[], count: number, random: Random): Crater[] {
  const near = gazetteer.filter(
    ({ lonDeg, latDeg }) => Math.cos(lonDeg * RAD_PER_DEG) * Math.cos(latDeg * RAD_PER_DEG) > FARTHEST_COSINE,
  );
  const isSmall = ({ diameterKm }: Crater): boolean =>
    !!diameterKm && diameterKm >= SMALLEST_KM && diameterKm <= LARGEST_KM;
  const small = random.sample(near.filter(isSmall), count);
  const others = random.sample(
    near.filter((crater) => !isSmall(crater)),
    count - small.length,
  );
  const unnamed = Array.from({ length: count - small.length - others.length }, (_, i) => unnamedPoint(i + 1, random));
  return [...small, ...others, ...unnamed].sort(byId);
}

export function trueCraterOf({ id, lonDeg, latDeg }: Crater, meanEarthFromPrincipal: Mat3, random: Random): TrueCrater {
  const { radiusKm, centreKm, reliefKm } = SIMULATED_FIGURE;
  const up = fromDegrees(lonDeg, latDeg);
  const place = { lonDeg, latDeg, radiusKm: rounded(radiusKm + dot(centreKm, up) + random.normal(reliefKm), 5) };
  return { id, ...place, principalKm: principalOfSelenographic(place, meanEarthFromPrincipal) };
}

/** A starting value, as read off a map. */
export function roughCrater(crater: Crater): Crater {
  return { ...crater, lonDeg: rounded(crater.lonDeg, 1), latDeg: rounded(crater.latDeg, 1) };
}

/** A control point: the truth with the errors that the campaign declares for it. */
export function controlCrater(
  crater: Crater,
  truth: Selenographic,
  { positionKm, heightKm }: { positionKm: number; heightKm: number },
  random: Random,
): Crater {
  const sigmaDeg = positionKm / MOON_RADIUS_KM / RAD_PER_DEG;
  return {
    ...crater,
    lonDeg: rounded(truth.lonDeg + random.normal(sigmaDeg) / Math.cos(truth.latDeg * RAD_PER_DEG), 7),
    latDeg: rounded(truth.latDeg + random.normal(sigmaDeg), 7),
    radiusKm: rounded(truth.radiusKm + random.normal(heightKm), 5),
  };
}
