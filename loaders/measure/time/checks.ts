import { SECONDS_PER_DAY } from "../../maths/units.js";
import { formatDate, secondsBetween, shifted } from "../../time/instant.js";
import type { Geometry } from "../geometry.js";
import type { PictureSource } from "../sources/source.js";
import { type Located, refusal, type Observation } from "../observation.js";
import { duration, toMinute } from "../wording.js";
import { chancesIn, likeliestTime } from "./estimate.js";
import { LibrationFit } from "./libration-fit.js";
import { gainsUnder } from "./lighting.js";
import { HOUR_S, LOWEST_ALTITUDE_DEG } from "./span.js";

/** A libration this far from the stated moment's is some hours of clock, or half the Earth in the site. */
const MOST_OFFSET_DEG = 0.45;
/** In the logarithm of the likelihood. */
const DECISIVE = 9;
/** Twice the most that another day's light has gained on a rightly dated picture. */
const DECISIVE_GAIN = 0.07;

export const CORRECT_IT = "Check the date, the time, its zone and the site, and give the right ones in images.csv";

export function statedWhen({ time, timeFrom }: PictureSource): string {
  if (time.kind === "known") return `${toMinute(time.utc)}, from ${timeFrom}`;
  if (time.kind === "zoneless") return `${toMinute(time.reading).replace(" UTC", "")} in any zone, from ${timeFrom}`;
  return `${formatDate(time.mjd)}, from ${timeFrom}`;
}

/** For a message: the time within some days that the picture does fit, if it shows one. */
function betterTime(observation: Observation, { map, ties, geometry }: Located): string {
  const fit = new LibrationFit(map.disc, ties);
  const chances = chancesIn(fit, observation.geometryAt, {
    origin: geometry.utc,
    fromS: -4 * SECONDS_PER_DAY,
    toS: 4 * SECONDS_PER_DAY,
  });
  if (!chances) return "";
  const best = likeliestTime(chances);
  if (best.sigmaS > 3 * HOUR_S || chances.cost > fit.freed(observation.geometryAt(best.utc)).cost + DECISIVE) return "";
  const { time } = observation.source;
  const laterS = time.kind === "known" ? secondsBetween(best.utc, time.utc) : 0;
  const apart = laterS ? `, ${duration(laterS)} ${laterS > 0 ? "later" : "earlier"}` : "";
  return `; it fits best near ${toMinute(best.utc)}${apart}`;
}

export function misfit(observation: Observation, located: Located, otherwise = ""): Error {
  const message = `the Moon that it shows does not fit its date and time (${statedWhen(observation.source)})`;
  return refusal(
    observation,
    "picture-date",
    `${message}${betterTime(observation, located) || otherwise}. ${CORRECT_IT}.`,
  );
}

/** Refuses a picture whose libration, or failing that whose light, is plainly not that of the geometry. */
export function checkDate(observation: Observation, located: Located, geometry: Geometry): void {
  const fit = new LibrationFit(located.map.disc, located.ties);
  const [stated, freed] = [fit.costOf(geometry), fit.freed(geometry)];
  if (freed.offsetDeg > MOST_OFFSET_DEG && stated > freed.cost + DECISIVE) throw misfit(observation, located);

  // A distorting lens hides the libration, but not the shadows.
  const others = [-SECONDS_PER_DAY, SECONDS_PER_DAY].map((laterS) =>
    observation.geometryAt(shifted(geometry.utc, laterS, "UTC")),
  );
  if (located.earthlit || others.every((other) => fit.costOf(other) > stated + DECISIVE)) return;
  const lights = others.map(({ scene }) => scene.towardsLight);
  const gains = gainsUnder(observation.picture, located.map, geometry.scene, observation.surface, lights);
  const better = gains.findIndex((gain) => gain > DECISIVE_GAIN);
  if (better >= 0)
    throw misfit(observation, located, `; its shadows are those of ${better ? "a later" : "an earlier"} day`);
}

export function checkAltitude(
  observation: Observation,
  { altitudeDeg }: Geometry,
  located: Located | null = null,
): void {
  if (altitudeDeg >= LOWEST_ALTITUDE_DEG) return;
  const where =
    altitudeDeg < 0
      ? `${(-altitudeDeg).toFixed(0)}° below the horizon`
      : `${altitudeDeg.toFixed(1)}° above the horizon, and refraction is known only from ${LOWEST_ALTITUDE_DEG}° up`;
  const better = located ? betterTime(observation, located) : "";
  const message = `at its time (${statedWhen(observation.source)}) and site the Moon was ${where}${better}. ${CORRECT_IT}.`;
  throw refusal(observation, "picture-moon-down", message);
}
