import type { StarChart } from "../../sky/star-chart.js";
import type { Alignment } from "../match/align.js";
import type { MeasuredPicture } from "../measured-picture.js";
import type { Observation } from "../observation.js";
import { kmPerPixel } from "../register/register.js";
import { clockFromStars, type StarClock } from "../time/from-stars.js";
import { findStars, LEAST_STARS, type StarField } from "./field.js";

/** What the stars round the Moon give. */
export interface StarTie extends Pick<MeasuredPicture, "stars" | "siteMissKm" | "problems"> {
  /** Null for a starless picture. */
  clock: StarClock | null;
}

/** The Moon's place is searched over this much of clock, and this much more for a site some hundreds of kilometres out. */
const CLOCK_REACH_S = 2400;
const SITE_REACH_ARCSEC = 300;
const FASTEST_ARCSEC_S = 0.65;
/** The stars show a site to be wrong where the Moon lies this far beside its path, and over 3 pixels. */
const LEAST_SITE_MISS_KM = 3;

function starlessNotice({ stars, listed }: StarField): StarTie["problems"][number] {
  const why =
    listed < LEAST_STARS
      ? `the star list has ${listed} in its field`
      : `${stars.length} of the list's ${listed} in its field can be identified`;
  const message = `it is starless, so the craters give its scale and orientation. A tie to the sky needs ${LEAST_STARS} stars, and ${why}.`;
  return { severity: "notice", topic: "picture-starless", message };
}

function siteWarning(siteMissKm: number): StarTie["problems"][number] {
  const message =
    `against the stars the Moon lies ${siteMissKm.toFixed(0)} km beside its path, which no clock explains: the site is at least ` +
    "that far out. sigma.site_m allows for it. Give a better site with --site or in images.csv.";
  return { severity: "warning", topic: "picture-site", message };
}

export function tieToStars({ picture, geometryAt }: Observation, aligned: Alignment, chart: StarChart): StarTie {
  const { moon, ties, geometry, timing } = aligned;
  const reachArcsec = FASTEST_ARCSEC_S * Math.max(CLOCK_REACH_S, 3 * (timing.sigmaS ?? 0)) + SITE_REACH_ARCSEC;
  const field = findStars(picture, moon, ties, geometry, chart, reachArcsec);
  if (!field.moonOffset) return { stars: [], clock: null, siteMissKm: 0, problems: [starlessNotice(field)] };
  const clock = clockFromStars(geometryAt, geometry, field.moonOffset);
  const siteMissKm = clock.asideKm > Math.max(LEAST_SITE_MISS_KM, 3 * kmPerPixel(moon)) ? clock.asideKm : 0;
  return {
    stars: field.stars.map(({ star, pixel: [xPx, yPx], sigmaPx }) => ({ id: star.id, xPx, yPx, sigmaPx })),
    clock,
    siteMissKm,
    problems: siteMissKm ? [siteWarning(siteMissKm)] : [],
  };
}
