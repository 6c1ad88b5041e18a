// Stars on drawn frames whose answers are known.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { againstTrueStars } from "../../bench/pictures/absolute.js";
import { measured, readRows } from "../../bench/pictures/measured.js";
import { centreStar, starWidthPx } from "../../loaders/measure/stars/centre.js";
import { detectSpots } from "../../loaders/measure/stars/detect.js";
import { identifyStars } from "../../loaders/measure/stars/identify.js";
import { describeWithPublic, publicPath, ROOT } from "../support/paths.js";
import { planeOf, randoms } from "./support.js";

const MOON = { xPx: 300, yPx: 240, radiusPx: 120 };
const { uniform, normal } = randoms(11);
const STARS = Array.from(
  { length: 60 },
  (_, k) => [35 + 60 * (k % 10) + 20 * uniform(), 30 + 75 * Math.floor(k / 10) + 20 * uniform()] as const,
).filter(([x, y]) => Math.hypot(x - MOON.xPx, y - MOON.yPx) > 140);
const FRAME = planeOf(640, 480, (x, y) => {
  const radii = Math.hypot(x - MOON.xPx, y - MOON.yPx) / MOON.radiusPx;
  const light = STARS.reduce(
    (sum, [a, b]) =>
      Math.abs(x - a) < 8 ? sum + 150 * Math.exp(-((x - a) ** 2 + (y - b) ** 2) / (2 * 1.3 ** 2)) : sum,
    0,
  );
  return (
    (radii < 1 ? 5000 : 100 + 300 / radii ** 3) + light + 2 * normal() + (uniform() < 0.002 ? 3000 * uniform() : 0)
  );
});
const apart = (a: readonly number[], b: readonly number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);

describe("among hot pixels and glare", () => {
  const spots = detectSpots(FRAME, MOON);

  test("the clearest spots are the stars", () => {
    const clearest = spots.slice(0, STARS.length + 6);
    expect(STARS.filter((star) => !clearest.some(({ xPx, yPx }) => apart(star, [xPx, yPx]) < 1))).toEqual([]);
  });

  test("stars are centred as well as the noise allows, and say how well", () => {
    expect(starWidthPx(FRAME, STARS.slice(0, 9))).toBeCloseTo(1.3, 1);
    const centres = STARS.map(([x, y]) => centreStar(FRAME, [x + 0.8, y - 0.6], 1.3)!);
    const rmsPx = Math.sqrt(
      centres.reduce((sum, { pixel }, i) => sum + apart(pixel, STARS[i]) ** 2, 0) / (2 * STARS.length),
    );
    // The Cramér-Rao bound for a Gaussian on a flat sky is √(2/π) × noise / peak.
    const boundPx = (Math.sqrt(2 / Math.PI) * 2) / 150;
    expect(rmsPx).toBeLessThan(1.5 * boundPx);
    expect(centres[0].sigmaPx / boundPx).toBeCloseTo(1, 0);
  });

  test("a hot pixel on a star's flank does not move it", () => {
    const [x, y] = STARS[3];
    const spoilt = { ...FRAME, values: FRAME.values.slice() };
    spoilt.values[Math.round(y) * 640 + Math.round(x) + 2] += 200;
    expect(apart(centreStar(spoilt, [x, y], 1.3)!.pixel, STARS[3])).toBeLessThan(0.06);
  });

  test("a list that a wrong clock has shifted is identified, and another field's is not", () => {
    const pairs = identifyStars(
      STARS.map(([x, y]) => [x - 71, y + 33]),
      spots,
      MOON,
      FRAME,
      150,
    );
    expect(pairs.length).toBeGreaterThan(0.8 * STARS.length);
    for (const [star, spot] of pairs) expect(apart(STARS[star], [spots[spot].xPx, spots[spot].yPx])).toBeLessThan(1.5);
    const strangers = STARS.map(() => [640 * uniform(), 480 * uniform()] as const);
    expect(identifyStars(strangers, spots, MOON, FRAME, 150)).toEqual([]);
  });
});

const SIMULATED = join(ROOT, "..", "shared", "photographs", "simulated");

describeWithPublic("frames with stars", () => {
  test.skipIf(!existsSync(SIMULATED))(
    "two simulated frames are star-tied, and fix the craters without control",
    async () => {
      const frames = ["moon-01.fits.gz", "moon-02.fits.fz"].map((name) => join(SIMULATED, name));
      const { rows, absolute, problems } = await measured(frames, { stars: join(SIMULATED, "stars.csv") });
      const stars = againstTrueStars(rows("star"), join(SIMULATED, "truth"));
      expect([absolute, problems, stars.wrong]).toEqual([true, [], 0]);
      // Source Extractor finds 94.4 % of the 112, to 0.023 px.
      expect(stars.named).toBeGreaterThanOrEqual(106);
      expect(stars.medianPx).toBeLessThan(0.023);
    },
  );

  test("the real eclipse of 2019 is star-tied, and its fast clock is named", async () => {
    const site = { longitudeDeg: -2.8, latitudeDeg: 56.3, heightM: 20 };
    const { pictures, problems, out } = await measured(publicPath("photographs", "eclipse-2019"), { site, zone: "Z" });
    expect(pictures[0].stars).toBe(10);
    expect(problems.find(({ topic }) => topic === "picture-clock")!.message).toMatch(/min fast/);
    const [exposure] = readRows(join(out, "exposures.csv"));
    expect(exposure).toMatchObject({ kind: "moon", time: expect.stringContaining("04:57:2") });
    // Some 360″, at the 0.63″ a second of a Moon low in the sky and at perigee.
    expect(Math.abs(Number(exposure.clock_correction_s) + 570)).toBeLessThan(40);
  });
});
