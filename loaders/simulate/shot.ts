import { byId } from "../campaign/ids.js";
import type { Exposure, Plate, PlatePoint, Star } from "../campaign/types.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad, type Vec3 } from "../maths/vector.js";
import type { Observer } from "../sky/observer.js";
import { type Atmosphere, atmosphereOf, refract } from "../sky/refraction.js";
import { apparentStar } from "../sky/stars.js";
import { directionOf, equatorialOf, standardOf, type TangentPlane, tangentPlaneAt } from "../sky/tangent-plane.js";
import { formatInstant, fractionalMjd, type Instant } from "../time/instant.js";
import { advanceUtc } from "../time/utc.js";
import type { Faults } from "./faults.js";
import type { Lamp, Mounting } from "./instrument.js";
import type { Observatory } from "./observable.js";
import type { SimulationOptions } from "./options.js";
import type { Random } from "./random.js";
import type { SharedErrors } from "./shared-errors.js";
import { rounded, type TrueCrater, type TrueExposure } from "./truth.js";

/** What all exposures of a simulation share. */
export interface Stage {
  options: SimulationOptions;
  observatory: Observatory;
  craters: readonly TrueCrater[];
  random: Random;
  faults: Faults;
  shared: SharedErrors;
  /** The true places of the stars measured so far. */
  starsSeen: Map<string, Star>;
}

/** One opening of the shutter, as it really was. */
export interface Shot {
  id: string;
  utc: Instant<"UTC">;
  observer: Observer;
  weather: Exposure["weather"];
  atmosphere: Atmosphere;
  plane: TangentPlane;
  clockCorrectionS: number;
  /** What the observer does not know to add as well. */
  clockErrorS: number;
}

export const WAVELENGTH_UM = 0.55;
const POINTING_RAD = 0.03 * RAD_PER_DEG;

export const EMPTY_PLATE: Plate = {
  stars: [],
  marks: [],
  limb: [],
  craters: { craterIndex: new Int32Array(), xMm: new Float64Array(), yMm: new Float64Array() },
};

/** Points the telescope near an apparent direction, in some weather. */
export function aim(
  stage: Stage,
  id: string,
  utc: Instant<"UTC">,
  observer: Observer,
  target: Vec3,
  pointingRad = POINTING_RAD,
): Shot {
  const { random, options } = stage;
  const weather = {
    temperatureC: rounded(random.between(-10, 20), 1),
    pressureHpa: rounded(1013.25 * Math.exp(-options.site.heightM / 8200) + random.normal(4), 1),
    humidity: rounded(random.between(0.3, 0.8), 2),
  };
  const atmosphere = atmosphereOf(observer.zenith, weather, WAVELENGTH_UM);
  const miss = [random.normal(pointingRad), random.normal(pointingRad)] as const;
  const plane = tangentPlaneAt(directionOf(tangentPlaneAt(refract(atmosphere, target)), miss));
  const clockCorrectionS = rounded(random.between(-3, 3), 3);
  return { id, utc, observer, weather, atmosphere, plane, clockCorrectionS, clockErrorS: stage.shared.truth.clockS };
}

/** What the logbook says for a moment `afterS` past mid-exposure. */
export function clockReading({ utc, clockCorrectionS, clockErrorS }: Shot, afterS: number): Instant<"UTC"> {
  const reading = advanceUtc(utc, afterS - clockCorrectionS - clockErrorS);
  return { ...reading, seconds: rounded(reading.seconds, 7) };
}

export function measureStars(stage: Stage, shot: Shot, plate: Mounting, stars: readonly Star[]): PlatePoint[] {
  return [...stars].sort(byId).map((star) => {
    stage.starsSeen.set(star.id, star);
    const standard = standardOf(shot.plane, refract(shot.atmosphere, apparentStar(star, shot.observer)));
    const [xMm, yMm] = stage.faults.read(plate(stage.shared.throughLens(standard)), shot.id, "star", star.id);
    return { id: star.id, xMm, yMm };
  });
}

export function measureMarks(
  { faults }: Stage,
  shot: Shot,
  plate: Mounting,
  lamps: readonly Lamp[],
  flash: string | null = null,
): Plate["marks"] {
  return lamps.map(({ id, at }) => {
    const [xMm, yMm] = faults.read(plate(at), shot.id, "mark", id, flash);
    return { id, flash, xMm, yMm };
  });
}

/** A shot's line in the logbook. Without a star plate it has no optical centre. */
export function logOf(
  shot: Shot,
  starPlate: Mounting | null,
  clockErrorS = 0,
): Omit<Exposure, "kind" | "calibration" | "starPlate" | "lunarPlate" | "flashes"> {
  const clock = clockReading(shot, clockErrorS);
  const { raDeg, decDeg } = equatorialOf(shot.plane[2]);
  const centreMm = starPlate?.([0, 0]);
  return {
    id: shot.id,
    timeAsTyped: formatInstant(clock),
    clock,
    clockCorrectionS: shot.clockCorrectionS,
    deltaTS: null,
    centreOnSky: centreMm ? { raDeg: rounded(raDeg, 2) % 360, decDeg: rounded(decDeg, 2) } : null,
    centreOnPlate: centreMm ? { xMm: centreMm[0], yMm: centreMm[1] } : null,
    weather: shot.weather,
    source: { file: "exposures.csv" },
  };
}

export function truthOf({ id, observer, plane }: Shot, moon: TrueExposure["moon"]): TrueExposure {
  return {
    id,
    ttMjd: fractionalMjd(observer.moment.tt),
    deltaTS: observer.moment.orientation.deltaTS,
    centre: equatorialOf(plane[2]),
    zenithDistanceDeg: angleBetweenRad(observer.zenith, plane[2]) / RAD_PER_DEG,
    moon,
  };
}
