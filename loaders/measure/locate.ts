import { SECONDS_PER_DAY } from "../maths/units.js";
import { dot } from "../maths/vector.js";
import { secondsBetween, shifted } from "../time/instant.js";
import { type Disc, findDiscs, findFainterDiscs } from "./register/disc.js";
import { refine, registerDisc, sketchOf } from "./register/register.js";
import type { Sighter, Sighting } from "./sighting.js";
import { litScene, type Located, refusal, type Subject } from "./subject.js";
import { checkAltitude, CORRECT_IT, misfit, statedWhen } from "./time/checks.js";
import { HOUR_S, LOWEST_ALTITUDE_DEG, sightingsIn, type Span, spanOf } from "./time/span.js";

/** A little under half the promised 300, since the limb is found to a few pixels. */
const LEAST_RADIUS_PX = 140;

function registerAt(subject: Subject, discs: readonly Disc[], sighting: Sighting, earthlit = false): Located | null {
  const sketch = sketchOf(litScene(sighting, earthlit), subject.albedo, 4);
  for (const disc of discs) {
    const start = registerDisc(subject.picture, disc, sketch);
    const refined = start && refine(subject.picture, start, sketchOf(sketch.scene, subject.albedo, 8));
    if (refined) return { ...refined, sighting, earthlit };
  }
  return null;
}

/** In sunlight, and failing that in earthshine, which a long exposure shows beside a burnt-out crescent. */
function firstRegistered(subject: Subject, discs: readonly Disc[], trials: readonly Sighting[]): Located | null {
  const hasNightSide = ({ scene }: Sighting): boolean => dot(scene.towardsLight, scene.axes[2]) < 0.2;
  for (const earthlit of discs.length > 0 ? [false, true] : []) {
    for (const sighting of earthlit ? trials.filter(hasNightSide).slice(0, 1) : trials) {
      const located = registerAt(subject, discs, sighting, earthlit);
      if (located) return located;
    }
  }
  return null;
}

/** The middle of each night in a span, the longest first. One drawing serves for half a day either way. */
function midnights(sighter: Sighter, span: Span): Sighting[] {
  const nights: Sighting[][] = [];
  sightingsIn(sighter, span, HOUR_S / 2).forEach((sighting, k, all) => {
    if (k === 0 || secondsBetween(sighting.utc, all[k - 1].utc) > HOUR_S) nights.push([]);
    nights[nights.length - 1].push(sighting);
  });
  return nights.sort((a, b) => b.length - a.length).map((night) => night[night.length >> 1]);
}

/** Why no disc registered. */
function failure(subject: Subject, likeliest: Disc | undefined, sighting: Sighting): Error {
  if (!likeliest) {
    const message =
      "no Moon was found in it: it shows no bright disc or arc. A picture must show part of the lit limb.";
    return refusal(subject, "picture-no-moon", message);
  }
  if (likeliest.radiusPx < LEAST_RADIUS_PX) {
    const found = `the disc in it is about ${(2 * likeliest.radiusPx).toFixed(0)} pixels across`;
    const advice = "The Moon must be 300 pixels across or more: use the full-size picture, or a longer lens.";
    return refusal(subject, "picture-too-small", `${found}, too small to measure. ${advice}`);
  }
  // The same disc at another phase tells a wrong date from something that is not the Moon.
  for (const days of [-3, 3, -7, 7, -11, 11, 15]) {
    const other = registerAt(
      subject,
      [likeliest],
      subject.sighter(shifted(sighting.utc, days * SECONDS_PER_DAY, "UTC")),
    );
    if (other) return misfit(subject, other);
  }
  const found = `no Moon was recognised in it: nothing in it matches the craters of ${statedWhen(subject.source)}`;
  const advice = "If it shows the Moon, check the date, or take a sharper, shorter exposure.";
  return refusal(subject, "picture-no-moon", `${found}. ${advice}`);
}

/** Finds the Moon, unaided. Throws an `InputError` that says why where it cannot, or where it was not up. */
export function locateMoon(subject: Subject): Located {
  const { source, picture, sighter } = subject;
  const { time, site } = source;
  const trials = time.kind === "known" ? [sighter(time.utc)] : midnights(sighter, spanOf(time, site.longitudeDeg));
  if (trials.length === 0) {
    const message = `the Moon was never ${LOWEST_ALTITUDE_DEG}° above the horizon at its site on ${statedWhen(source)}`;
    throw refusal(subject, "picture-moon-down", `${message}. ${CORRECT_IT}.`);
  }
  const circles: Disc[] = [];
  let located: Located | null = null;
  for (const circle of findDiscs(picture)) {
    circles.push(circle);
    if (circle.radiusPx >= LEAST_RADIUS_PX) located = firstRegistered(subject, [circle], trials);
    if (located) break;
  }
  located ??= firstRegistered(subject, findFainterDiscs(picture, LEAST_RADIUS_PX, circles), trials);
  if (time.kind === "known") checkAltitude(subject, trials[0], located);
  if (!located) throw failure(subject, circles[0], trials[0]);
  return located;
}
