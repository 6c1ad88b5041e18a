import type { Problem } from "../../problems.js";
import { shifted } from "../../time/instant.js";

import type { Timing } from "../measured-picture.js";
import type { Registration } from "../register/register.js";
import type { Observation } from "../observation.js";
import { duration, toMinute, zoneName } from "../wording.js";
import { chancesIn, likeliestTime, likeliestZone } from "./estimate.js";
import type { StarClock } from "./from-stars.js";
import { LibrationFit } from "./libration-fit.js";
import { spanOf } from "./span.js";

/** A time, and what the user should be told of it. */
export interface Timed {
  timing: Timing;
  problems: Omit<Problem, "source">[];
}

const warning = (topic: string, message: string): Timed["problems"][number] => ({
  severity: "warning",
  topic,
  message,
});

/** The stated time if it is whole; else the one that the picture's libration points to. */
export function timeOf({ source, geometryAt }: Observation, { map, ties }: Registration): Timed {
  const { time, site, timeFrom } = source;
  if (time.kind === "known") {
    return { timing: { utc: time.utc, clockCorrectionS: 0, sigmaS: time.sigmaS, from: timeFrom }, problems: [] };
  }
  const chances = chancesIn(new LibrationFit(map.disc, ties), geometryAt, spanOf(time, site.longitudeDeg));
  if (!chances) throw new Error("The Moon was located at a time when it was not up");
  const free = likeliestTime(chances);
  const shown = `the Moon's libration puts it at ${toMinute(free.utc)} ± ${duration(free.sigmaS)}`;
  const zone = time.kind === "zoneless" ? likeliestZone(chances, site.longitudeDeg) : null;
  if (zone) {
    const name = zoneName(zone.zoneS);
    const assumed = `so the clock is taken to keep zone ${name}: ${toMinute(zone.utc)} ± ${duration(zone.sigmaS)}`;
    const message = `its time, from ${timeFrom}, names no zone; ${shown}, ${assumed}. Give the zone with --zone or in images.csv.`;
    const timing = { utc: zone.utc, clockCorrectionS: 0, sigmaS: zone.sigmaS, from: `${timeFrom}, zone ${name} found` };
    return { timing, problems: [warning("picture-time", message)] };
  }
  const lack = time.kind === "date" ? `${timeFrom} gives only its date` : `its time, from ${timeFrom}, suits no zone`;
  const message = `${lack}; ${shown}, which is used. This assumes the site and the date. Give the time in images.csv if you know it.`;
  return {
    timing: { ...free, clockCorrectionS: 0, from: "the libration" },
    problems: [warning("picture-time", message)],
  };
}

/** A smaller miss is left to the reduction, which allows for it through `sigma.clock_s` and `sigma.site_m`. */
const PLAINLY_OUT_S = 15;
/** A time taken from the Moon's place says nothing of that place, so its error must stay well above the fit's. */
const LEAST_SIGMA_S = 60;

/** Sets a rough or plainly wrong time by the Moon's place among the stars, and says so. */
export function timeByStars({ timing, problems }: Timed, { correctionS }: StarClock): Timed {
  if (Math.abs(correctionS) < PLAINLY_OUT_S && timing.sigmaS === null) return { timing, problems };
  const clockCorrectionS = Math.round(10 * correctionS) / 10;
  const sigmaS = Math.max(LEAST_SIGMA_S, Math.min(timing.sigmaS ?? 0, 5 * LEAST_SIGMA_S));
  const utc = shifted(timing.utc, clockCorrectionS, "UTC");
  const message =
    `against the stars its clock is ${duration(correctionS)} ${correctionS < 0 ? "fast" : "slow"}, if the site is right: ` +
    `it was taken at ${toMinute(utc)}. exposures.csv has clock_correction_s ${clockCorrectionS} for this, so the ` +
    "picture gives scale and orientation, but not the Moon's place along its path. Give the true time in images.csv if you know it.";
  return {
    timing: { ...timing, clockCorrectionS, sigmaS, from: `${timing.from}, set by the stars` },
    problems: [...problems, warning("picture-clock", message)],
  };
}
