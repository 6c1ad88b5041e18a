// Each stage of measuring, on a drawn Moon whose every place is known.
import { beforeAll, expect, test } from "vitest";
import { standardWeather } from "../../loaders/campaign/weather.js";
import { median } from "../../loaders/maths/averages.js";
import { exposureOf } from "../../loaders/measure/exposure.js";
import { cratersOnTerrain, pointOfCrater } from "../../loaders/measure/gazetteer.js";
import { geometryFrom } from "../../loaders/measure/geometry.js";
import { bilinear } from "../../loaders/measure/image/image.js";
import { alignWithTerrain } from "../../loaders/measure/match/align.js";
import { cratersByTerrain } from "../../loaders/measure/match/measured-craters.js";
import { locateMoon } from "../../loaders/measure/register/by-limb.js";
import { tieToStars } from "../../loaders/measure/stars/tie.js";
import { timeOf } from "../../loaders/measure/time/timing.js";
import { loadAlbedo } from "../../loaders/reference/albedo.js";
import { loadTerrain } from "../../loaders/reference/terrain.js";
import { StarChart } from "../../loaders/sky/star-chart.js";
import { drawMoon } from "../../loaders/surface/draw.js";
import { discOfPoint } from "../../loaders/surface/scene.js";
import { secondsBetween } from "../../loaders/time/instant.js";
import { almanac } from "../support/campaigns.js";
import { planeOf, SITE } from "./support.js";

/** 2020-11-25 23:00 */
const UTC = { scale: "UTC", mjd: 59178, seconds: 23 * 3600 } as const;
const [X, Y, RADIUS_PX, TURN] = [431.3, 398.8, 360, 0.7];
const geometryAt = geometryFrom(almanac, SITE, standardWeather(SITE.heightM));
const { scene } = geometryAt(UTC);
/** Rows run with the disc's v, so the picture is mirrored. */
const pixelOf = ([u, v]: readonly number[]) => [
  X + RADIUS_PX * (u * Math.cos(TURN) - v * Math.sin(TURN)),
  Y + RADIUS_PX * (u * Math.sin(TURN) + v * Math.cos(TURN)),
];
const listed = cratersOnTerrain().filter(({ name }) => ["Copernicus", "Tycho", "Plato", "Grimaldi"].includes(name!));

let observation: any, located: any, aligned: any;
beforeAll(async () => {
  const albedo = await loadAlbedo();
  const { size, centrePx, shade, albedo: grey } = drawMoon(scene, loadTerrain(8), albedo, RADIUS_PX);
  const drawn = { width: size, height: size, values: shade.map((value, at) => value * grey[at]) };
  const picture = planeOf(860, 800, (x, y) => {
    const [c, s] = [Math.cos(TURN), Math.sin(TURN)];
    return bilinear(drawn, centrePx + c * (x - X) + s * (y - Y), centrePx - s * (x - X) + c * (y - Y)) || 0;
  });
  const source = { name: "drawn", site: SITE, timeFrom: "--time", time: { kind: "known", utc: UTC, sigmaS: null } };
  observation = { source, picture, geometryAt, surface: { terrain: loadTerrain, albedo } };
  located = locateMoon(observation);
  aligned = alignWithTerrain(observation, located, listed.map(pointOfCrater));
});

const missPx = ({ pointKm, pixel }: any) =>
  Math.hypot(...pixelOf(discOfPoint(scene, pointKm)).map((value, axis) => value - pixel[axis]));

test("registering finds the disc, its rotation and its parity", () => {
  expect(located.map.mirrored).toBe(true);
  expect(median(located.ties.map(missPx))).toBeLessThan(0.1);
});

test("matching measures a list of four, of which one is unlit, and fills its gaps with ties", () => {
  const { points } = cratersByTerrain(aligned, scene, listed);
  expect(points.map(({ crater }) => crater.name).sort()).toEqual(["Copernicus", "Plato", "Tycho"]);
  expect(Math.max(...points.map(missPx))).toBeLessThan(0.15);
  expect(aligned.ties.length).toBeGreaterThan(400);
  expect(Math.hypot(aligned.moon.xPx - X, aligned.moon.yPx - Y, aligned.moon.radiusPx - RADIUS_PX)).toBeLessThan(0.05);
});

test("the time is found from the date alone", () => {
  const source = { ...observation.source, time: { kind: "date", mjd: UTC.mjd, zoneS: 0 } };
  const { timing } = timeOf({ ...observation, source }, aligned);
  expect(timing.sigmaS).toBeLessThan(3600);
  expect(Math.abs(secondsBetween(timing.utc, UTC))).toBeLessThan(2 * timing.sigmaS!);
});

test("with no stars the exposure is starless, and has the drawing's scale", () => {
  const starTie = tieToStars(observation, aligned, new StarChart([]));
  const exposure = exposureOf(observation, aligned, cratersByTerrain(aligned, scene, listed), starTie, aligned);
  expect(exposure).toMatchObject({ stars: [], measuredBy: "terrain", problems: [{ topic: "picture-starless" }] });
  expect(exposure.kmPerPx).toBeCloseTo(1737.4 / RADIUS_PX, 2);
});
