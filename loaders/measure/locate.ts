import { dot } from "../maths/vector.js";
import { inputError } from "../problems.js";
import type { Albedo } from "../reference/albedo.js";
import { inEarthshine, type Scene } from "../surface/scene.js";
import { secondsBetween, shifted } from "../time/instant.js";
import type { Plane } from "./image/plane.js";
import { type Disc, findDiscs } from "./register/disc.js";
import { refine, registerDisc, type Registration, sketchOf } from "./register/register.js";
import type { Sighter, Sighting } from "./sighting.js";
import type { PictureSource } from "./sources/source.js";
import { chancesIn, likeliestTime } from "./time/estimate.js";
import { LibrationFit } from "./time/libration-fit.js";
import { HOUR_S, LOWEST_ALTITUDE_DEG, sightingsIn, type Span, spanOf } from "./time/span.js";
import { duration, toMinute } from "./wording.js";

/** A picture, with what is needed to draw its Moon at any moment. */
export interface Subject {
  source: PictureSource;
  picture: Plane;
  sighter: Sighter;
  albedo: Albedo;
}

/** The Moon found in a picture, as drawn for a moment near enough to the true one. */
export interface Located extends Registration {
  sighting: Sighting;
  /** Where the night side is what the picture shows. */
  earthlit: boolean;
}

/** A little under the promised 300, since the limb is found to a few pixels. */
const LEAST_DIAMETER_PX = 280;
const DAY_S = 24 * HOUR_S;
/** A libration this far from the stated moment's is some hours of clock, or half the Earth in the site. */
const MOST_OFFSET_DEG = 0.45;
/** In the logarithm of the likelihood. */
const DECISIVE = 9;

export const litScene = ({ scene }: Sighting, earthlit: boolean): Scene => (earthlit ? inEarthshine(scene) : scene);

const refusal = ({ source }: Subject, topic: string, message: string): Error =>
  inputError(topic, message, { file: source.name });

function registerAt(subject: Subject, discs: readonly Disc[], sighting: Sighting, earthlit = false): Located | null {
  const sketch = sketchOf(litScene(sighting, earthlit), subject.albedo, 4);
  for (const disc of discs) {
    const start = registerDisc(subject.picture, disc, sketch);
    const refined = start && refine(subject.picture, start, sketchOf(sketch.scene, subject.albedo, 8));
    if (refined) return { ...refined, sighting, earthlit };
  }
  return null;
}

function firstRegistered(subject: Subject, discs: readonly Disc[], trials: readonly Sighting[]): Located | null {
  const hasNightSide = ({ scene }: Sighting): boolean => dot(scene.towardsLight, scene.axes[2]) < 0.2;
  for (const earthlit of [false, true]) {
    for (const sighting of earthlit ? trials.filter(hasNightSide).slice(0, 1) : trials) {
      const located = registerAt(subject, discs, sighting, earthlit);
      if (located) return located;
    }
  }
  return null;
}

/** The highest Moon of each night in a span, since a drawing serves for half a day either way. */
function culminations(sighter: Sighter, span: Span): Sighting[] {
  const nights: Sighting[][] = [];
  sightingsIn(sighter, span, HOUR_S / 2).forEach((sighting, k, all) => {
    if (k === 0 || secondsBetween(sighting.utc, all[k - 1].utc) > HOUR_S) nights.push([]);
    nights[nights.length - 1].push(sighting);
  });
  return nights.sort((a, b) => b.length - a.length).map((night) => night[night.length >> 1]);
}

/** For a message: the time within some days that the picture does fit. */
function betterTime(subject: Subject, { map, ties, sighting }: Located): string {
  const fit = new LibrationFit(map.disc, ties);
  const chances = chancesIn(fit, subject.sighter, { origin: sighting.utc, fromS: -4 * DAY_S, toS: 4 * DAY_S });
  const best = chances && likeliestTime(chances);
  if (!chances || !best || chances.cost > fit.freed(subject.sighter(best.utc)).cost + DECISIVE) return "";
  const { time } = subject.source;
  const laterS = time.kind === "known" ? secondsBetween(best.utc, time.utc) : 0;
  const apart = laterS ? `, ${duration(laterS)} ${laterS > 0 ? "later" : "earlier"}` : "";
  return `; it fits best near ${toMinute(best.utc)}${apart}`;
}

function statedWhen({ time, timeFrom }: PictureSource): string {
  if (time.kind === "known") return `${toMinute(time.utc)}, from ${timeFrom}`;
  if (time.kind === "zoneless") return `${toMinute(time.reading).replace(" UTC", "")} in any zone, from ${timeFrom}`;
  return `${toMinute({ scale: "UTC", mjd: time.mjd, seconds: 0 }).slice(0, 10)}, from ${timeFrom}`;
}

const CORRECT_IT = "Check the date, the time, its zone and the site, and give the right ones in images.csv";

function misfit(subject: Subject, located: Located): Error {
  const message = `the Moon that it shows does not fit its date and time (${statedWhen(subject.source)})`;
  return refusal(subject, "picture-date", `${message}${betterTime(subject, located)}. ${CORRECT_IT}.`);
}

/** Refuses a picture whose libration is plainly not that of the sighting. */
export function checkLibration(subject: Subject, located: Located, sighting: Sighting): void {
  const fit = new LibrationFit(located.map.disc, located.ties);
  const { offsetDeg, cost } = fit.freed(sighting);
  if (offsetDeg > MOST_OFFSET_DEG && fit.costOf(sighting) > cost + DECISIVE) throw misfit(subject, located);
}

export function checkAltitude(subject: Subject, { altitudeDeg }: Sighting, located: Located | null = null): void {
  if (altitudeDeg >= LOWEST_ALTITUDE_DEG) return;
  const where =
    altitudeDeg < 0
      ? `${(-altitudeDeg).toFixed(0)}° below the horizon`
      : `${altitudeDeg.toFixed(1)}° above the horizon, and refraction is known only from ${LOWEST_ALTITUDE_DEG}° up`;
  const better = located ? betterTime(subject, located) : "";
  const message = `at its time (${statedWhen(subject.source)}) and site the Moon was ${where}${better}. ${CORRECT_IT}.`;
  throw refusal(subject, "picture-moon-down", message);
}

/** Finds the Moon, unaided. Throws an `InputError` that says why where it cannot, or where it is not the stated one. */
export function locateMoon(subject: Subject): Located {
  const { source, picture, sighter } = subject;
  const { time, site } = source;
  const trials = time.kind === "known" ? [sighter(time.utc)] : culminations(sighter, spanOf(time, site.longitudeDeg));
  const circles = findDiscs(picture);
  const discs = circles.filter(({ radiusPx }) => 2 * radiusPx >= LEAST_DIAMETER_PX);
  const located = discs.length > 0 ? firstRegistered(subject, discs, trials) : null;
  if (time.kind === "known") checkAltitude(subject, trials[0], located);
  if (located) return located;

  if (trials.length === 0) {
    const message = `the Moon was never ${LOWEST_ALTITUDE_DEG}° above the horizon at its site on ${statedWhen(source)}`;
    throw refusal(subject, "picture-moon-down", `${message}. ${CORRECT_IT}.`);
  }
  if (circles.length === 0) {
    const message =
      "no Moon was found in it: it shows no bright disc or arc. A picture must show part of the lit limb.";
    throw refusal(subject, "picture-no-moon", message);
  }
  if (circles[0] !== discs[0]) {
    const found = `the disc in it is about ${(2 * circles[0].radiusPx).toFixed(0)} pixels across, too small to measure`;
    const message = `${found}. The Moon must be 300 pixels across or more: use the full-size picture, or a longer lens.`;
    throw refusal(subject, "picture-too-small", message);
  }
  // The same disc at another phase tells a wrong date from something that is not the Moon.
  for (const days of [-3, 3, -7, 7, -11, 11, 15]) {
    const other = registerAt(subject, discs.slice(0, 1), sighter(shifted(trials[0].utc, days * DAY_S, "UTC")));
    if (other) throw misfit(subject, other);
  }
  const message = `no Moon was recognised in it: nothing in it matches the craters of ${statedWhen(source)}`;
  throw refusal(
    subject,
    "picture-no-moon",
    `${message}. If it shows the Moon, check the date, or take a sharper, shorter exposure.`,
  );
}
