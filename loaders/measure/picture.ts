import { standardWeather } from "../campaign/weather.js";
import { readRaster } from "../formats/pictures/read.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../maths/units.js";

import { inputError } from "../problems.js";
import { loadAlbedo } from "../reference/albedo.js";
import { sha256Of } from "../reference/read-file.js";

import type { Almanac } from "../sky/ephemeris.js";
import type { StarChart } from "../sky/star-chart.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { secondsBetween, shifted } from "../time/instant.js";
import { cratersOnTerrain, pointOfCrater } from "./gazetteer.js";
import { locateMoon } from "./locate.js";
import { matchCraters, type MatchedCraters } from "./match/craters.js";
import type { MeasuredPicture, MeasuredPoint } from "./measured-picture.js";
import { discThrough } from "./register/register.js";

import { scatterAboutCubic } from "./scatter.js";
import { sighterAt, type Sighting } from "./sighting.js";
import { readPictureBytes } from "./sources/picture-bytes.js";
import type { PictureSource } from "./sources/source.js";
import { findStars, LEAST_STARS, type StarField } from "./stars/field.js";
import { litScene, type Located, refusal, type Subject } from "./subject.js";
import { checkAltitude, checkDate } from "./time/checks.js";
import { clockFromStars } from "./time/from-stars.js";
import { type Timed, timeByStars, timeOf } from "./time/timing.js";
import { viewsOf } from "./views/views.js";

const LEAST_CRATERS = 30;
/** Shadows move too little in this time to be worth drawing again. */
const SAME_DRAWING_S = 1800;
/** The Moon's place is searched over this much of clock, and this much more for a site some hundreds of kilometres out. */
const CLOCK_REACH_S = 2400;
const SITE_REACH_ARCSEC = 300;
const FASTEST_ARCSEC_S = 0.65;
/** The stars show a site to be wrong where the Moon lies this far beside its path, and over 3 pixels. */
const LEAST_SITE_MISS_KM = 3;

/** Matches the craters at the time that the picture is then found to have. */
function matchInTime(subject: Subject, located: Located): MatchedCraters & Timed & { sighting: Sighting } {
  const pointsKm = cratersOnTerrain().map(pointOfCrater);
  let timed = timeOf(subject, located);
  for (let round = 1; ; round++) {
    const drawnAt = subject.sighter(timed.timing.utc);
    if (round === 1) checkDate(subject, located, drawnAt);
    const matched = matchCraters(
      subject.picture,
      located,
      litScene(drawnAt, located.earthlit),
      subject.albedo,
      pointsKm,
    );
    if (!matched || matched.ties.length < LEAST_CRATERS) {
      const found = `the Moon was found in it, but only ${matched?.ties.length ?? 0} craters match clearly, and ${LEAST_CRATERS} are needed`;
      throw refusal(subject, "picture-no-craters", `${found}. Take a sharper, better exposed picture.`);
    }
    timed = timeOf(subject, matched);
    if (round === 2 || Math.abs(secondsBetween(timed.timing.utc, drawnAt.utc)) <= SAME_DRAWING_S) {
      return { ...matched, ...timed, sighting: subject.sighter(timed.timing.utc) };
    }
  }
}

function starlessNotice({ stars, listed }: StarField): MeasuredPicture["problems"][number] {
  const why =
    listed < LEAST_STARS
      ? `the star list has ${listed} in its field`
      : `${stars.length} of the list's ${listed} in its field can be identified`;
  const message = `it is starless, so the craters give its scale and orientation. A tie to the sky needs ${LEAST_STARS} stars, and ${why}.`;
  return { severity: "notice", topic: "picture-starless", message };
}

function siteWarning(siteMissKm: number): MeasuredPicture["problems"][number] {
  const message =
    `against the stars the Moon lies ${siteMissKm.toFixed(0)} km beside its path, which no clock explains: the site is at least ` +
    "that far out. sigma.site_m allows for it. Give a better site with --site or in images.csv.";
  return { severity: "warning", topic: "picture-site", message };
}

function pointOf(id: string, { pixel, sigmaPx }: { pixel: Vec2; sigmaPx: number }): MeasuredPoint {
  return { id, xPx: pixel[0], yPx: pixel[1], sigmaPx };
}

/** From a file to its craters and stars. Throws an `InputError` with one problem if the picture cannot be used. */
export async function measurePicture(
  source: PictureSource,
  almanac: Almanac,
  chart: StarChart,
): Promise<MeasuredPicture> {
  const bytes = await readPictureBytes(source.path, source.name);
  if (sha256Of(bytes) !== source.sha256) {
    throw inputError("changed", "the file changed while it was being measured. Measure it again.", {
      file: source.name,
    });
  }
  // Both are decoded off this thread, and side by side.
  const [picture, albedo] = await Promise.all([readRaster(bytes, source.name), loadAlbedo()]);
  const sighter = sighterAt(almanac, source.site, { ...standardWeather(source.site.heightM), ...source.weather });
  const subject = { source, picture, sighter, albedo };
  const matched = matchInTime(subject, locateMoon(subject));
  const { ties, map } = matched;
  const moon = discThrough(matched.sighting.scene, ties) ?? map.disc;
  const kmPerPx = MOON_RADIUS_KM / moon.radiusPx;

  const reachArcsec = FASTEST_ARCSEC_S * Math.max(CLOCK_REACH_S, 3 * (matched.timing.sigmaS ?? 0)) + SITE_REACH_ARCSEC;
  const field = findStars(picture, moon, ties, matched.sighting, chart, reachArcsec);
  const clock = field.moonOffset && clockFromStars(sighter, matched.sighting, field.moonOffset);
  const { timing, problems } = clock ? timeByStars(matched, clock) : matched;
  const siteMissKm = clock && clock.asideKm > Math.max(LEAST_SITE_MISS_KM, 3 * kmPerPx) ? clock.asideKm : 0;
  const sighting = sighter(shifted(timing.utc, timing.clockCorrectionS, "UTC"));
  checkAltitude(subject, sighting);

  const stars = clock ? field.stars.map((found) => pointOf(found.star.id, found)) : [];
  return {
    timing,
    craters: ties.map((tie) => pointOf(cratersOnTerrain()[tie.index].id, tie)),
    stars,
    siteMissKm,
    kmPerPx,
    arcsecPerPx: kmPerPx / sighting.view.distanceKm / RAD_PER_ARCSEC,
    mirrored: map.mirrored,
    scatterPx: scatterAboutCubic(sighting, ties).scatterPx,
    towardsObserver: sighting.scene.axes[2],
    problems: [
      ...problems,
      ...(clock ? [] : [starlessNotice(field)]),
      ...(siteMissKm ? [siteWarning(siteMissKm)] : []),
    ],
    ...(await viewsOf(picture, matched, sighting.scene, moon, stars)),
  };
}
