import { median } from "../../maths/averages.js";
import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../../maths/units.js";
import { unit } from "../../maths/vector.js";
import { refract } from "../../sky/refraction.js";
import type { StarChart } from "../../sky/star-chart.js";
import { apparentStar } from "../../sky/stars.js";
import { standardOf, type Vec2 } from "../../sky/tangent-plane.js";
import type { Star } from "../../sky/types.js";
import type { Image } from "../image/image.js";
import type { Tie } from "../match/ties.js";
import type { Disc } from "../register/disc.js";
import { evaluate, type Polynomial, termCount, trimmedFit } from "../register/polynomial.js";
import type { Geometry } from "../geometry.js";
import { type Centre, centreStar, starWidthPx } from "./centre.js";
import { detectSpots, MOON_REACH, type Spot } from "./detect.js";
import { identifyStars, tolerancePx } from "./identify.js";

export interface FoundStar {
  star: Star;
  pixel: Vec2;
  sigmaPx: number;
}

export interface StarField {
  stars: FoundStar[];
  /** How many stars of the list the frame should hold. */
  listed: number;
  /** Where the stars put the Moon's centre, in standard coordinates about its computed place. Null with no stars. */
  moonOffset: Vec2 | null;
}

/** Six plate constants, and enough over to show a wrong star. */
export const LEAST_STARS = 5;
/** Standard coordinates are divided by this for fitting. */
const UNIT_RAD = 0.01;
const WIDEST_FIELD_DEG = 30;
const LEAST_SIGNIFICANCE = 4;

interface Listed {
  star: Star;
  at: Vec2;
}

const distance = (a: Vec2, b: Vec2): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const inUnits = ([x, y]: Vec2): Vec2 => [x / UNIT_RAD, y / UNIT_RAD];

/** Brightest first. */
function listedAround({ view, atmosphere, plane }: Geometry, chart: StarChart, widthDeg: number): Listed[] {
  return chart
    .inField(unit(view.centreKm), Math.min(widthDeg, WIDEST_FIELD_DEG))
    .map(({ star }) => ({
      star,
      at: inUnits(standardOf(plane, refract(atmosphere, apparentStar(star, view.observer)))),
    }))
    .sort((a, b) => (a.star.mag ?? 99) - (b.star.mag ?? 99) || (a.star.id < b.star.id ? -1 : 1));
}

/** The map from sky to pixels through pairs, as supple as their number allows, and how far a good pair misses it. */
function plateThrough(pairs: readonly (readonly [Vec2, Vec2])[]): { map: Polynomial; sigmaPx: number } | null {
  const degree = [3, 2].find((each) => pairs.length >= 2.5 * termCount(each)) ?? 1;
  const [places, pixels] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const fit = trimmedFit(places, pixels, degree, { cut: 5 });
  const spare = Math.max(1, pairs.length - termCount(degree));
  return fit && { map: fit.map, sigmaPx: (median(fit.misses) / 1.18) * Math.sqrt(pairs.length / spare) };
}

/** Takes in the spots further and further from the first pairs, as the map learns the lens. */
function grow(listed: readonly Listed[], spots: readonly Spot[], first: [Vec2, Vec2][], moon: Disc): typeof first {
  let pairs = first;
  const clearest = spots.slice(0, 30 + 3 * listed.length).map(({ xPx, yPx }): Vec2 => [xPx, yPx]);
  for (const share of [0.5, 0.4, 0.3, 0.2]) {
    const plate = plateThrough(pairs);
    if (!plate) break;
    const grown = listed.slice(0, 600).flatMap(({ at }): [Vec2, Vec2][] => {
      const pixel = evaluate(plate.map, at);
      const reachPx = Math.max(2.5, 4 * plate.sigmaPx, share * tolerancePx(pixel, moon));
      const near = clearest.filter((spot) => distance(spot, pixel) < reachPx);
      return near.length === 1 ? [[at, near[0]]] : [];
    });
    if (grown.length >= first.length) pairs = grown;
  }
  return pairs;
}

/** A neighbour pulls a centre by about its share of their light, times their distance. */
function isBlended(star: Listed, pixel: Vec2, all: readonly (Listed & { pixel: Vec2 })[], widthPx: number): boolean {
  return all.some((other) => {
    if (other.star === star.star || Math.abs(other.pixel[0] - pixel[0]) > 6 * widthPx) return false;
    const apart = distance(other.pixel, pixel) / widthPx;
    const light = 10 ** (-0.4 * ((other.star.mag ?? 0) - (star.star.mag ?? 0)));
    return light * apart * Math.exp(-(apart ** 2) / 4) > 0.05 || (apart < 1 && light >= 1);
  });
}

/** Centres every listed star where the map puts it, which finds those too faint to be picked out unaided. */
function centreAll(picture: Image, listed: readonly Listed[], pairs: [Vec2, Vec2][], moon: Disc): (Listed & Centre)[] {
  const plate = plateThrough(pairs);
  if (!plate) return [];
  const brightest = pairs.slice(0, 12).map((pair) => pair[1]);
  const widthPx = starWidthPx(picture, brightest);
  const placed = listed
    .map((star) => ({ ...star, pixel: evaluate(plate.map, star.at) }))
    .filter(({ pixel: [x, y] }) => x > 0 && y > 0 && x < picture.width && y < picture.height)
    .filter(({ pixel }) => distance(pixel, [moon.xPx, moon.yPx]) > MOON_REACH * moon.radiusPx + 2 * widthPx)
    .slice(0, 1500);
  const found = placed.flatMap((star) => {
    const centre = isBlended(star, star.pixel, placed, widthPx) ? null : centreStar(picture, star.pixel, 1.1 * widthPx);
    const isStar = centre && centre.significance > LEAST_SIGNIFICANCE && centre.widthPx > 0.4 * widthPx;
    return isStar && distance(centre.pixel, star.pixel) < 2 * widthPx + 4 * plate.sigmaPx ? { ...star, ...centre } : [];
  });
  const again = plateThrough(found.map(({ at, pixel }) => [at, pixel]));
  if (!again) return [];
  const misses = found.map(({ at, pixel }) => distance(evaluate(again.map, at), pixel));
  // What the sky's noise does not explain: the star's own photons, seeing, the pixels' response, the list.
  const floorPx = Math.sqrt(
    Math.max(again.sigmaPx ** 2 - median(found.map(({ sigmaPx }) => sigmaPx)) ** 2, (0.01 * widthPx) ** 2),
  );
  const doubtPx = found.length < 8 ? Math.max(floorPx, 0.1 * widthPx) : floorPx;
  return found
    .map((star) => ({ ...star, sigmaPx: Math.hypot(star.sigmaPx, doubtPx) }))
    .filter(({ sigmaPx }, i) => misses[i] < Math.max(6 * sigmaPx, 0.3 * widthPx));
}

/** Finds, names and centres the stars round a measured Moon, whose place may be out by `reachArcsec`. */
export function findStars(
  picture: Image,
  moon: Disc,
  ties: readonly Tie[],
  geometry: Geometry,
  chart: StarChart,
  reachArcsec: number,
): StarField {
  const craters = geometry.standardsOf(ties.map(({ pointKm }) => pointKm)).map(inUnits);
  const pixels = ties.map(({ pixel }) => pixel);
  const ofMoon = trimmedFit(craters, pixels, 1)?.map;
  if (!ofMoon) return { stars: [], listed: 0, moonOffset: null };
  const pxPerRad = Math.sqrt(Math.abs(ofMoon.x[1] * ofMoon.y[2] - ofMoon.x[2] * ofMoon.y[1])) / UNIT_RAD;
  const reachPx = reachArcsec * RAD_PER_ARCSEC * pxPerRad;
  const cornerPx = Math.hypot(
    Math.max(moon.xPx, picture.width - moon.xPx),
    Math.max(moon.yPx, picture.height - moon.yPx),
  );
  const listed = listedAround(geometry, chart, (2 * (cornerPx + reachPx)) / pxPerRad / RAD_PER_DEG);
  const expected = listed.map(({ at }) => evaluate(ofMoon, at));
  const countInSky = (places: readonly Vec2[]): number =>
    places.filter(
      ([x, y]) =>
        x > 0 &&
        y > 0 &&
        x < picture.width &&
        y < picture.height &&
        distance([x, y], [moon.xPx, moon.yPx]) > moon.radiusPx,
    ).length;
  const none: StarField = { stars: [], listed: countInSky(expected), moonOffset: null };
  // A shift could bring a few more into the frame.
  if (listed.length < LEAST_STARS || none.listed < 2) return none;

  const spots = detectSpots(picture, moon);
  const first = identifyStars(expected, spots, moon, picture, reachPx)
    .sort((a, b) => a[0] - b[0])
    .map(([star, spot]): [Vec2, Vec2] => [listed[star].at, [spots[spot].xPx, spots[spot].yPx]]);
  const found = first.length > 0 ? centreAll(picture, listed, grow(listed, spots, first, moon), moon) : [];
  const plate = found.length >= LEAST_STARS && plateThrough(found.map(({ at, pixel }) => [at, pixel]));
  const stars = found.map(({ star, pixel, sigmaPx }) => ({ star, pixel, sigmaPx }));
  if (!plate) return { ...none, stars };

  let offset: Vec2 = [0, 0];
  const centre = evaluate(ofMoon, offset);
  const perPixel = 1 / (ofMoon.x[1] * ofMoon.y[2] - ofMoon.x[2] * ofMoon.y[1]);
  for (let round = 0; round < 8; round++) {
    const [dx, dy] = evaluate(plate.map, offset).map((value, i) => (centre[i] - value) * perPixel);
    offset = [offset[0] + ofMoon.y[2] * dx - ofMoon.x[2] * dy, offset[1] + ofMoon.x[1] * dy - ofMoon.y[1] * dx];
  }
  const moonOffset: Vec2 = [offset[0] * UNIT_RAD, offset[1] * UNIT_RAD];
  return {
    stars,
    listed: countInSky(listed.map(({ at }) => evaluate(plate.map, at))),
    moonOffset,
  };
}
