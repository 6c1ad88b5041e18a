import type { Site } from "../campaign/types.js";
import { HARMONICS } from "../maths/harmonics.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC, RAD_PER_DEG } from "../maths/units.js";
import { add, addScaled, cross, dot, fromDegrees, scale, toSpherical, type Vec3 } from "../maths/vector.js";
import type { Selenographic } from "../sky/moon.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { METRES_PER_DEG, metresPerDegEast } from "../suspects/moon/change.js";
import { DEFAULT_LIMITS } from "./limits.js";
import { type SharedSigmas, type SimulationOptions, sigmasTimes } from "./options.js";
import { Random } from "./random.js";
import { rounded, type TrueShared } from "./truth.js";

/** The middle of the star field's side, where the stretch is stated. */
const FIELD_EDGE_RAD = (DEFAULT_LIMITS.fieldDeg / 2) * RAD_PER_DEG;
/** A sum of so many plane waves is as good as a Gaussian field. */
const WAVES = 60;
/** A list's shared errors over its craters' own: its heights by degree, and its turn and shift on each axis. */
const BY_DEGREE = [0.7, 0.5, 0.35];
const OF_POSITION = 0.7;

/** The errors that many measurements share. Each kind has a random stream of its own, and leaves the rest as they were. */
export class SharedErrors {
  readonly truth: TrueShared;
  private readonly sigmas: SharedSigmas;
  private readonly seeing: Random;
  private readonly list: { heightsKm: number[]; turnKm: Vec3; shiftKm: Vec3 };

  constructor({ seed, shared, noise }: SimulationOptions) {
    this.sigmas = shared;
    const [clock, site, lens, list] = ["clock", "site", "lens", "list"].map((name) => new Random(seed, name));
    const [siteEastM, siteNorthM, siteHeightM] = [0, 1, 2].map(() => rounded(site.normal(shared.siteM), 2));
    const clockS = rounded(clock.normal(shared.clockS), 3);
    const distortionPercent = rounded(lens.normal(shared.distortionPercent), 6);
    this.truth = { clockS, siteEastM, siteNorthM, siteHeightM, distortionPercent };
    this.seeing = new Random(seed, "neighbours");
    const { positionKm, heightKm } = sigmasTimes((noise || 1) * shared.control);
    const [turnKm, shiftKm] = [0, 1].map((): Vec3 => {
      const [x, y, z] = [0, 1, 2].map(() => list.normal(OF_POSITION * positionKm));
      return [x, y, z];
    });
    const heightsKm = HARMONICS.map(({ degree }) =>
      list.normal((heightKm * BY_DEGREE[degree]) / Math.sqrt(2 * degree + 1)),
    );
    this.list = { heightsKm, turnKm, shiftKm };
  }

  /** The site as the observer believes it. */
  givenSite(site: Site): Site {
    if (!this.sigmas.siteM) return site;
    const { siteEastM, siteNorthM, siteHeightM } = this.truth;
    return {
      ...site,
      longitudeDeg: rounded(site.longitudeDeg - siteEastM / metresPerDegEast(site), 8),
      latitudeDeg: rounded(site.latitudeDeg - siteNorthM / METRES_PER_DEG, 8),
      heightM: rounded(site.heightM - siteHeightM, 2),
    };
  }

  /** Where the optics put a point of the sky, in standard coordinates. */
  throughLens([x, y]: Vec2): Vec2 {
    const stretch = 1 + (0.01 * this.truth.distortionPercent * (x * x + y * y)) / FIELD_EDGE_RAD ** 2;
    return [stretch * x, stretch * y];
  }

  /** A new exposure's seeing: moves of the Moon's image whose correlation falls with distance as exp(−d²/reach²). */
  drawSeeing(distanceKm: number): (standard: Vec2) => Vec2 {
    const { neighbourArcsec, reachKm } = this.sigmas;
    if (!neighbourArcsec) return (standard) => standard;
    const { seeing } = this;
    const perRad = (Math.SQRT2 * distanceKm) / reachKm;
    const sizeRad = neighbourArcsec * RAD_PER_ARCSEC * Math.sqrt(2 / WAVES);
    const waves = Array.from({ length: WAVES }, () => ({
      alongX: seeing.normal(perRad),
      alongY: seeing.normal(perRad),
      phase: seeing.between(0, 2 * Math.PI),
      moveX: seeing.normal(sizeRad),
      moveY: seeing.normal(sizeRad),
    }));
    return ([x, y]) => {
      let [movedX, movedY] = [x, y];
      for (const { alongX, alongY, phase, moveX, moveY } of waves) {
        const swing = Math.cos(alongX * x + alongY * y + phase);
        movedX += swing * moveX;
        movedY += swing * moveY;
      }
      return [movedX, movedY];
    };
  }

  /** A crater's place with the errors that the whole list has there: level, tilt, shape, turn and shift. */
  inList(place: Selenographic): Selenographic {
    if (!this.sigmas.control) return place;
    const { heightsKm, turnKm, shiftKm } = this.list;
    const up = fromDegrees(place.lonDeg, place.latDeg);
    const asideKm = add(cross(turnKm, up), addScaled(shiftKm, up, -dot(shiftKm, up)));
    const { lonRad, latRad } = toSpherical(add(scale(up, MOON_RADIUS_KM), asideKm));
    const radiusKm = HARMONICS.reduce((total, { at }, i) => total + heightsKm[i] * at(up), place.radiusKm);
    return { lonDeg: lonRad / RAD_PER_DEG, latDeg: latRad / RAD_PER_DEG, radiusKm };
  }
}
