import { SECONDS_PER_DAY } from "../../maths/units.js";
import { dot } from "../../maths/vector.js";
import { secondsBetween, shifted } from "../../time/instant.js";
import { type Disc, findDiscs, findFainterDiscs } from "./disc.js";
import { refine, registerDisc, render } from "./register.js";
import type { GeometryAt, Geometry } from "../geometry.js";
import { litScene, type Located, refusal, type Observation } from "../observation.js";
import { checkAltitude, CORRECT_IT, misfit, statedWhen } from "../time/checks.js";
import { HOUR_S, LOWEST_ALTITUDE_DEG, geometriesIn, type Span, spanOf } from "../time/span.js";

/** A little under half the promised 300, since the limb is found to a few pixels. */
const LEAST_RADIUS_PX = 140;

function registerAt(
  observation: Observation,
  discs: readonly Disc[],
  geometry: Geometry,
  earthlit = false,
): Located | null {
  const rendered = render(litScene(geometry, earthlit), observation.surface, 4);
  for (const disc of discs) {
    const start = registerDisc(observation.picture, disc, rendered);
    const refined = start && refine(observation.picture, start, render(rendered.scene, observation.surface, 8));
    if (refined) return { ...refined, geometry, earthlit };
  }
  return null;
}

/** In sunlight, and failing that in earthshine, which a long exposure shows beside a burnt-out crescent. */
function firstRegistered(
  observation: Observation,
  discs: readonly Disc[],
  trials: readonly Geometry[],
): Located | null {
  const hasNightSide = ({ scene }: Geometry): boolean => dot(scene.towardsLight, scene.axes[2]) < 0.2;
  for (const earthlit of discs.length > 0 ? [false, true] : []) {
    for (const geometry of earthlit ? trials.filter(hasNightSide).slice(0, 1) : trials) {
      const located = registerAt(observation, discs, geometry, earthlit);
      if (located) return located;
    }
  }
  return null;
}

/** The middle of each night in a span, the longest first. One drawing serves for half a day either way. */
function midnights(geometryAt: GeometryAt, span: Span): Geometry[] {
  const nights: Geometry[][] = [];
  geometriesIn(geometryAt, span, HOUR_S / 2).forEach((geometry, k, all) => {
    if (k === 0 || secondsBetween(geometry.utc, all[k - 1].utc) > HOUR_S) nights.push([]);
    nights[nights.length - 1].push(geometry);
  });
  return nights.sort((a, b) => b.length - a.length).map((night) => night[night.length >> 1]);
}

/** Why no disc registered. */
function failure(observation: Observation, likeliest: Disc | undefined, geometry: Geometry): Error {
  if (!likeliest) {
    const message =
      "no Moon was found in it: it shows no bright disc or arc. A picture must show part of the lit limb.";
    return refusal(observation, "picture-no-moon", message);
  }
  if (likeliest.radiusPx < LEAST_RADIUS_PX) {
    const found = `the disc in it is about ${(2 * likeliest.radiusPx).toFixed(0)} pixels across`;
    const advice = "The Moon must be 300 pixels across or more: use the full-size picture, or a longer lens.";
    return refusal(observation, "picture-too-small", `${found}, too small to measure. ${advice}`);
  }
  // The same disc at another phase tells a wrong date from something that is not the Moon.
  for (const days of [-3, 3, -7, 7, -11, 11, 15]) {
    const other = registerAt(
      observation,
      [likeliest],
      observation.geometryAt(shifted(geometry.utc, days * SECONDS_PER_DAY, "UTC")),
    );
    if (other) return misfit(observation, other);
  }
  const found = `no Moon was recognised in it: nothing in it matches the craters of ${statedWhen(observation.source)}`;
  const advice = "If it shows the Moon, check the date, or take a sharper, shorter exposure.";
  return refusal(observation, "picture-no-moon", `${found}. ${advice}`);
}

/** Finds the Moon, unaided. Throws an `InputError` that says why where it cannot, or where it was not up. */
export function locateMoon(observation: Observation): Located {
  const { source, picture, geometryAt } = observation;
  const { time, site } = source;
  const trials =
    time.kind === "known" ? [geometryAt(time.utc)] : midnights(geometryAt, spanOf(time, site.longitudeDeg));
  if (trials.length === 0) {
    const message = `the Moon was never ${LOWEST_ALTITUDE_DEG}° above the horizon at its site on ${statedWhen(source)}`;
    throw refusal(observation, "picture-moon-down", `${message}. ${CORRECT_IT}.`);
  }
  const circles: Disc[] = [];
  let located: Located | null = null;
  for (const circle of findDiscs(picture)) {
    circles.push(circle);
    if (circle.radiusPx >= LEAST_RADIUS_PX) located = firstRegistered(observation, [circle], trials);
    if (located) break;
  }
  located ??= firstRegistered(observation, findFainterDiscs(picture, LEAST_RADIUS_PX, circles), trials);
  if (time.kind === "known") checkAltitude(observation, trials[0], located);
  if (!located) throw failure(observation, circles[0], trials[0]);
  return located;
}
