import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { falseRelief } from "../../bench/heights/false-relief.js";
import { measureHeights } from "../../bench/heights/measure.js";
import { measured } from "../../bench/pictures/measured.js";
import { againstGazetteer, type Measured, underMisplacedList } from "../../bench/rims/trials.js";
import { readCampaign, reduceFolder, rowsOf } from "../../loaders/index.js";
import { blurred } from "../../loaders/measure/image/blur.js";
import { storedOf } from "../../loaders/measure/image/image.js";
import { centreErrorPx } from "../../loaders/measure/rims/errors.js";
import { fitCandidate } from "../../loaders/measure/rims/fit-candidate.js";
import { withFittedPsf } from "../../loaders/measure/rims/psf.js";
import { almanac } from "../support/campaigns.js";
import { ARACAJU, planeOf, randoms } from "./support.js";

const RAD = Math.PI / 180;
const CENTRE = [50.3, 49.6];
const DIAMETER_KM = 13;

/**
 * A parabolic bowl under Lambert's law, at 1 km a pixel, traced ray by ray: neither the model's shape nor its way of
 * drawing. The observer leans towards +y, and the centre of the crest falls on CENTRE.
 */
function drawnCrater(sunDeg: number, azimuthDeg: number, leanDeg: number, { psfPx = 1.1, noise = 0.005 } = {}) {
  const [radius, depth, rim] = [DIAMETER_KM / 2, 0.15 * DIAMETER_KM, 0.03 * DIAMETER_KM];
  const heightAt = (x: number, y: number) => {
    const r = Math.sqrt(x * x + y * y) / radius;
    return r < 1 ? depth * (r * r - 1) : rim * (1 / (r * r * r) - 1);
  };
  const level = Math.cos(sunDeg * RAD);
  const sun = [level * Math.cos(azimuthDeg * RAD), level * Math.sin(azimuthDeg * RAD), Math.sin(sunDeg * RAD)];
  const [sin, cos] = [Math.sin(leanDeg * RAD), Math.cos(leanDeg * RAD)];
  const lightAt = (x: number, across: number) => {
    if (Math.hypot(x, across / cos) > 3.5 * radius) return sun[2];
    let z = 0;
    while (z > heightAt(x, (across + z * sin) / cos)) z -= 0.02;
    const y = (across + z * sin) / cos;
    z = heightAt(x, y);
    for (let t = 0.1; z + t * sun[2] < 0; t += 0.1)
      if (z + t * sun[2] < heightAt(x + t * sun[0], y + t * sun[1])) return 0;
    const [dx, dy] = [(heightAt(x + 0.01, y) - z) / 0.01, (heightAt(x, y + 0.01) - z) / 0.01];
    return Math.max(0, (sun[2] - dx * sun[0] - dy * sun[1]) / Math.hypot(1, dx, dy));
  };
  const thirds = [-1 / 3, 0, 1 / 3].flatMap((i, _, all) => all.map((j) => [i, j]));
  const sharp = planeOf(100, 100, (x, y) =>
    thirds.reduce((sum, [i, j]) => sum + lightAt(x + i - CENTRE[0], y + j - CENTRE[1]) / 9, 0),
  );
  const [picture, { normal }] = [blurred(sharp, psfPx), randoms(7)];
  picture.values.forEach((value, at) => (picture.values[at] = value + noise * normal()));
  const view = {
    lighting: { towardsLight: sun, towardsObserver: [0, sin, cos], lunarShare: 0 },
    pxPerKm: [
      [1, 0],
      [0, cos],
      [0, -sin],
    ],
  };
  const listedAt = (dx: number, dy: number, diameterKm = DIAMETER_KM): any => ({
    pixel: [CENTRE[0] + dx, CENTRE[1] + dy],
    diameterKm,
    kmPerPx: 1,
    view,
  });
  return { picture, listedAt };
}

function fitted(picture: any, candidate: any) {
  const found = fitCandidate({ picture, black: 0, psfSigmaPx: 1.1, smoothingPx: 1.15 }, candidate);
  return (
    found && {
      ...found.fit,
      pixel: storedOf(found.cutout, found.fit.pixel),
      errorPx: centreErrorPx(found.cutout, found.fit),
    }
  );
}

const distance = (a: readonly number[], b: readonly number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);

describe("a drawn crater", () => {
  test.each([
    [12, 0, 0],
    [25, 120, 30],
    [45, 250, 50],
    [20, 80, 60],
  ])("under a Sun %d° high at %d°, seen %d° aslant, gives its crest's centre and diameter", (sun, azimuth, lean) => {
    const { picture, listedAt } = drawnCrater(sun, azimuth, lean);
    const fit = fitted(picture, listedAt(1.6, -1.2, 11.5))!;
    // At 50° the floor appears 1.5 px from the crest's centre.
    expect(distance(fit.pixel, CENTRE)).toBeLessThan(0.4);
    expect(Math.abs(fit.diameterKm / DIAMETER_KM - 1)).toBeLessThan(0.08);
  });

  test("is the same wherever the list puts it, and is not found beyond the search's reach", () => {
    const { picture, listedAt } = drawnCrater(25, 120, 30);
    const [first, ...others] = [listedAt(0, 0), listedAt(2, 2), listedAt(-2.5, 0.3)].map((at) => fitted(picture, at)!);
    for (const { pixel } of others) expect(distance(pixel, first.pixel)).toBeLessThan(0.01);
    expect(fitted(picture, listedAt(0, 9))).toBeNull();
  });

  test("has a wider error under more noise, and noise alone is no crater", () => {
    const [clean, noisy] = [0.005, 0.1].map((noise) => drawnCrater(25, 120, 30, { noise }));
    const [low, high] = [clean, noisy].map(({ picture, listedAt }) => fitted(picture, listedAt(0, 0))!.errorPx);
    expect(high).toBeGreaterThan(2 * low);
    const { normal } = randoms(3);
    for (let trial = 0; trial < 20; trial++) {
      expect(
        fitted(
          planeOf(100, 100, () => 0.5 + 0.05 * normal()),
          clean.listedAt(0, 0),
        ),
      ).toBeNull();
    }
  });

  test.each([1.2, 2])("gives the picture's blur of %d px", (psfPx) => {
    const { picture, listedAt } = drawnCrater(25, 120, 30, { psfPx });
    expect(Math.abs(withFittedPsf(picture, 0, [listedAt(0, 0)], 1.4).psfSigmaPx / psfPx - 1)).toBeLessThan(0.1);
  });
});

describe("the real crescent", () => {
  const CRESCENT = join(ARACAJU, "2021-10-10.jpg");
  let result: Measured;
  beforeAll(async () => void (result = await measured(CRESCENT, { match: "rims" })));

  test("gives four times a plain script's 94 craters, with the scatter and the diameters that their errors say", () => {
    const { craters, scatterKm, statedKm, diameterRatio, diametersInside } = againstGazetteer(result);
    expect(craters).toBeGreaterThan(4 * 94);
    expect(scatterKm).toBeLessThan(0.5);
    expect(Math.abs(scatterKm / statedKm - 1)).toBeLessThan(0.2);
    expect(Math.abs(diameterRatio - 1)).toBeLessThan(0.05);
    expect(diametersInside).toBeGreaterThan(0.88);
  });

  test("gives heights that hold the terrain's mean rim, and are compared with that and not with the floor", () => {
    const { inside, rmsKm } = measureHeights(readCampaign(result.out), almanac);
    expect(rmsKm).toBeLessThan(0.57);
    expect(inside).toBeGreaterThan(0.88);
    expect(inside).toBeLessThan(0.99);
    const { comparisons, catalogue } = reduceFolder(result.out).reduction.tables;
    expect(Math.abs(rowsOf(comparisons).find(({ parameter }) => parameter === "mean_difference")!.value)).toBeLessThan(
      0.2,
    );
    expect(new Set(catalogue.columns.measured_by)).toEqual(new Set(["rim"]));
  });

  test("takes nothing from a list whose every place is 2 km wrong", async () => {
    const { foundAgain, medianKm } = await underMisplacedList(CRESCENT, { match: "rims" }, result);
    expect(foundAgain).toBeGreaterThan(0.95);
    expect(medianKm).toBeLessThan(0.1);
  });

  test("takes under 5 % of false relief in the terrain", async () => {
    const { all } = await falseRelief([CRESCENT], { match: "rims" });
    expect(all.craters).toBeGreaterThan(300);
    expect(Math.abs(all.slope)).toBeLessThan(0.05);
  });

  test("is said to be sharp enough when it is matched with the terrain", async () => {
    const { problems } = await measured(CRESCENT);
    expect(problems.find(({ topic }) => topic === "picture-rims")?.message).toContain("--match rims");
  });
});

test("a picture of 4.8 km a pixel is told that it is too coarse", async () => {
  await expect(measured(join(ARACAJU, "2020-07-11.png"), { match: "rims" })).rejects.toMatchObject({
    problems: expect.arrayContaining([
      expect.objectContaining({ topic: "picture-too-coarse", message: expect.stringContaining("4.8 km a pixel") }),
    ]),
  });
});
