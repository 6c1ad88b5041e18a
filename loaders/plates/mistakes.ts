import type { Campaign, Settings } from "../campaign/types.js";
import { median } from "../maths/averages.js";
import { RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad } from "../maths/vector.js";
import type { Problem } from "../problems.js";
import { directionOfEquatorial } from "../sky/tangent-plane.js";
import { meanScale } from "./affine.js";
import { allowedOffsetArcsec } from "./placement.js";
import { type ReducedExposure, zenithDistanceDeg } from "./plates.js";
import { EXCLUDED } from "./policy.js";
import { medianDirection } from "./star-plate.js";

const SETTINGS = { file: "campaign.yaml" };
/** A minute of the Moon's motion, or 55 km on its surface. */
const SUSPECT_OFFSET_ARCSEC = 30;
/** 9 km: more than a crater list is out as a whole. */
const DOUBTFUL_OFFSET_ARCSEC = 5;
/** No plate of the Moon holds stars this far from it. */
const FAR_DEG = 15;

/** The exposures of each site, or of each instrument. */
export function groupedBy(exposures: readonly ReducedExposure[], key: "site" | "instrument"): ReducedExposure[][] {
  const nameOf = ({ circumstances }: ReducedExposure): string | undefined => circumstances.exposure[key];
  return [...new Set(exposures.map(nameOf))].map((name) => exposures.filter((exposure) => nameOf(exposure) === name));
}

/** Where campaign.yaml describes an exposure's site or instrument. */
export function keyOf(settings: Settings, { circumstances }: ReducedExposure, key: "site" | "instrument"): string {
  const name = circumstances.exposure[key];
  return settings[`${key}s`] && name !== undefined ? `${key}s.${name}` : key;
}

/** From the Moon to the middle of an exposure's stars, with their right ascensions multiplied by `factor`. */
function starsFromMoonDeg({ circumstances, stars }: ReducedExposure, factor: number): number {
  const listed = stars.sighted.map(({ star }) =>
    directionOfEquatorial({ raDeg: star.raDeg * factor, decDeg: star.decDeg }),
  );
  return angleBetweenRad(medianDirection(listed), circumstances.moon.apparent) / RAD_PER_DEG;
}

function hoursReadAsDegrees(exposures: readonly ReducedExposure[]): Problem | null {
  const tied = exposures.filter(
    ({ circumstances, stars }) => circumstances.exposure.kind === "moon" && stars.sighted.length > 0,
  );
  if (tied.length === 0 || tied.some(({ stars }) => stars.sighted.some(({ star }) => star.raDeg > 24))) return null;
  const [asDegrees, asHours] = [1, 15].map((factor) =>
    median(tied.map((exposure) => starsFromMoonDeg(exposure, factor))),
  );
  if (asHours > FAR_DEG / 3 || asDegrees < 2 * asHours + 1) return null;
  const message =
    `the stars lie ${asDegrees.toFixed(0)}° from the Moon, but beside it if their right ascension is in hours, not degrees. ` +
    `Name the star list's column ra_h, or set "ra_unit: hours" under "stars"`;
  return { severity: "error", topic: "right-ascension", message, source: SETTINGS };
}

function misplacement(settings: Settings, exposure: ReducedExposure): string | null {
  const { circumstances, stars, placement } = exposure;
  const zenithDeg = zenithDistanceDeg(circumstances, stars) ?? 0;
  if (zenithDeg > 90) return `${(zenithDeg - 90).toFixed(0)}° below the horizon`;
  if (placement) {
    const { offsetArcsec } = placement;
    return offsetArcsec > SUSPECT_OFFSET_ARCSEC + allowedOffsetArcsec(settings.sigma, circumstances.exposure)
      ? `${(offsetArcsec / 60).toFixed(1)}′ from where the measured stars put it`
      : null;
  }
  const apartDeg = stars.sighted.length > 0 ? starsFromMoonDeg(exposure, 1) : 0;
  return apartDeg > FAR_DEG ? `${apartDeg.toFixed(0)}° from the measured stars` : null;
}

function suspects(settings: Settings, exposure: ReducedExposure): string {
  return (
    `The suspects are the site's longitude (${keyOf(settings, exposure, "site")}.longitude_deg is ${exposure.circumstances.site.longitudeDeg}; east is positive) ` +
    `and the time (it is read as ${settings.time.scale}; a local time needs its zone, in the cell or as time.zone in campaign.yaml). ` +
    `Less often it is the latitude's sign, stars.frame, or a crater list that is not east-positive`
  );
}

/** One misplaced Moon is a blunder; many are a wrong setting, which would spoil the rest too. */
function wrongSiteOrTime({ settings }: Campaign, exposures: readonly ReducedExposure[]): Problem | null {
  const ofMoon = exposures.filter(({ circumstances }) => circumstances.exposure.kind !== "calibration");
  const misplaced = ofMoon.flatMap((exposure) => {
    const how = misplacement(settings, exposure);
    return how ? [{ how, first: exposure }] : [];
  });
  if (
    misplaced.length === 0 ||
    (misplaced.length < 0.5 * ofMoon.length && (misplaced.length < 5 || misplaced.length < 0.3 * ofMoon.length))
  )
    return null;
  const { how, first } = misplaced[0];
  const { exposure } = first.circumstances;
  const message =
    `on ${misplaced.length} of ${ofMoon.length} exposures the Moon cannot be where it was measured: on ${exposure.id} it is ${how}. ` +
    suspects(settings, first);
  return { severity: "error", topic: "longitude-or-time", message, source: exposure.source };
}

/** Too small a displacement to be sure that the crater list is not at fault. */
function doubtfulSiteOrTime({ settings }: Campaign, exposures: readonly ReducedExposure[]): Problem[] {
  const offsetsArcsec = exposures.flatMap(({ circumstances, placement, fault }) =>
    placement && !fault ? placement.offsetArcsec - allowedOffsetArcsec(settings.sigma, circumstances.exposure) : [],
  );
  const usualArcsec = offsetsArcsec.length >= 3 ? median(offsetsArcsec) : 0;
  if (usualArcsec <= DOUBTFUL_OFFSET_ARCSEC) return [];
  const message = `on most exposures the craters lie about ${usualArcsec.toFixed(0)}″ from where their list and the ephemeris put them. ${suspects(settings, exposures[0])}`;
  return [{ severity: "warning", topic: "longitude-or-time", message, source: SETTINGS }];
}

/** Logbooks write ΔT for the clock's correction too. */
function wrongDeltaT(exposures: readonly ReducedExposure[]): Problem[] {
  const wrong = exposures
    .map(({ circumstances }) => circumstances)
    .filter(
      ({ exposure, tabledOrientation: { deltaTS, doubt } }) =>
        Math.abs((exposure.deltaTS ?? deltaTS) - deltaTS) > 1 + 3 * (doubt?.deltaTErrorS ?? 0),
    );
  if (wrong.length === 0) return [];
  const { exposure, tabledOrientation } = wrong[0];
  const message =
    `delta_t_s of ${exposure.id} is ${exposure.deltaTS} s, but TT − UT1 was then ${tabledOrientation.deltaTS.toFixed(1)} s` +
    `${wrong.length > 1 ? `, and ${wrong.length - 1} more are as doubtful` : ""}. Each second can move craters by up to 1 km. ` +
    `Leave it blank unless it is known; a clock's correction belongs in clock_correction_s`;
  return [{ severity: "warning", topic: "delta-t", message, source: exposure.source }];
}

/** The catalogue takes its scale from the sky, but a mismatch means that the coordinates, and so the sigmas, are not in the unit claimed. */
function wrongFocalLength({ settings }: Campaign, exposures: readonly ReducedExposure[]): Problem[] {
  const { focalLengthMm: declaredMm, pixelIsNominal } = exposures[0].circumstances.instrument;
  if (declaredMm === 0 || pixelIsNominal) return [];
  const key = keyOf(settings, exposures[0], "instrument");
  const fitted = exposures.flatMap(({ circumstances: { exposure }, stars, frame, fault }) => {
    const map = stars.star?.solution.map ?? frame?.toStandard;
    return map && !fault ? [{ exposure, focalMm: 1 / meanScale(map) }] : [];
  });
  const starred = fitted.filter(({ exposure }) => exposure.kind !== "photograph");
  const typicalMm = median((starred.length > 0 ? starred : fitted).map(({ focalMm }) => focalMm));
  const off = (focalMm: number, fromMm: number): number => Math.abs(focalMm / fromMm - 1);
  const problems: Problem[] = fitted
    .filter(({ focalMm }) => off(focalMm, typicalMm) > 0.02)
    .map(({ exposure, focalMm }) => ({
      severity: "warning",
      topic: "focal-length",
      source: exposure.source,
      message: `the scale of ${exposure.id} gives a focal length of ${focalMm.toFixed(0)} mm, against ${typicalMm.toFixed(0)} mm on the other plates: check its units`,
    }));
  if (off(typicalMm, declaredMm) > 0.02) {
    const message =
      `${key}.focal_length_mm is ${declaredMm}, but the fitted scale gives a focal length of ${typicalMm.toPrecision(5)} mm. ` +
      `Correct it, or the unit of the measurements (pixels need _px columns and ${key}.pixel_mm)`;
    problems.push({
      severity: off(typicalMm, declaredMm) > 0.1 ? "error" : "warning",
      topic: "focal-length",
      message,
      source: SETTINGS,
    });
  }
  return problems;
}

/** Mistakes of the whole campaign that only the sky can show. */
export function findMistakes(campaign: Campaign, all: readonly ReducedExposure[]): Problem[] {
  const exposures = all.filter(({ fault }) => fault !== EXCLUDED);
  const hours = hoursReadAsDegrees(exposures);
  if (hours) return [hours];
  const misplaced = wrongSiteOrTime(campaign, exposures);
  return [
    ...wrongDeltaT(exposures),
    ...(misplaced ? [misplaced] : groupedBy(exposures, "site").flatMap((group) => doubtfulSiteOrTime(campaign, group))),
    ...groupedBy(exposures, "instrument").flatMap((group) => wrongFocalLength(campaign, group)),
  ];
}
