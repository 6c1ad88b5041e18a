import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readCampaign } from "../../loaders/campaign/read.js";
import type { Campaign } from "../../loaders/campaign/types.js";
import { mean } from "../../loaders/maths/averages.js";
import { replaceOutput } from "../../loaders/publish/replace-output.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulationFiles } from "../../loaders/simulate/files.js";
import { DEFAULT_OPTIONS, KINDS, NO_SHARED_ERRORS, USUAL_SHARED_ERRORS } from "../../loaders/simulate/options.js";
import { Random } from "../../loaders/simulate/random.js";
import { SharedErrors } from "../../loaders/simulate/shared-errors.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { mjdOfDate } from "../../loaders/time/instant.js";
import { scratchFolders, selenet } from "../support/cli.js";

const world = loadWorld();
const scratch = scratchFolders();
const SMALL = { craters: 30, exposures: 9 };

/** Without where it was read from, and with numbers to the precision of the files. */
function comparable({ settings, exposures, stars, craters }: Campaign) {
  const plain = {
    settings,
    stars: [...stars],
    craters,
    exposures: exposures.map((each) => ({ ...each, source: null })),
  };
  return JSON.parse(
    JSON.stringify(plain, (_, value) => (typeof value === "number" ? Number(value.toFixed(7)) : value)),
  );
}

describe("a simulated campaign", () => {
  test.each(KINDS)("%s: its files read back as the campaign in memory, with no warning", (kind) => {
    const simulation = simulate(world, { ...SMALL, kind, limb: true, blunderRate: 0.05 });
    const folder = scratch();
    replaceOutput(folder, simulationFiles(simulation), { kind: "simulation" });
    const read = readCampaign(folder);
    expect(read.problems).toEqual([]);
    expect(read.settings.simulated).toBe(true);
    expect(comparable(read)).toEqual(comparable(simulation.campaign));
  });

  test("shared errors are declared, read back, and leave the nights and the other errors as they were", () => {
    const [plain, erring] = [NO_SHARED_ERRORS, USUAL_SHARED_ERRORS].map((shared) =>
      simulate(world, { ...SMALL, kind: "mixed", shared }),
    );
    const folder = scratch();
    replaceOutput(folder, simulationFiles(erring), { kind: "simulation" });
    const read = readCampaign(folder);
    expect(comparable(read)).toEqual(comparable(erring.campaign));
    expect([read.settings.sigma.clockS, read.settings.sigma.siteM, read.settings.instrument.distortion]).toEqual([
      2,
      100,
      "radial",
    ]);
    expect(erring.truth.exposures).toEqual(plain.truth.exposures);
    const [given, right] = [erring, plain].map(({ campaign }) => campaign.exposures[1].clock.seconds);
    expect(given + erring.truth.shared.clockS).toBeCloseTo(right, 6);
    expect(read.settings.site.heightM + erring.truth.shared.siteHeightM).toBeCloseTo(2030, 6);
    expect([plain, erring].map((one) => simulationFiles(one).has("truth/shared.csv"))).toEqual([false, true]);
  });

  test("neighbours share an error of the size and reach asked for", () => {
    const errors = new SharedErrors({
      ...DEFAULT_OPTIONS,
      shared: { ...NO_SHARED_ERRORS, neighbourArcsec: 1, reachKm: 400 },
    });
    const moves = Array.from({ length: 3000 }, () => {
      const blurred = errors.drawSeeing(400_000);
      return [0, 0.001].map((x) => (blurred([x, 0])[0] - x) * 206265);
    });
    expect(mean(moves.map(([here]) => here * here))).toBeCloseTo(1, 1);
    expect(mean(moves.map(([here, there]) => here * there))).toBeCloseTo(1 / Math.E, 1);
  });

  test("the seed fixes every byte", () => {
    const [a, b, c] = [5, 5, 6].map((seed) => simulationFiles(simulate(world, { ...SMALL, seed })));
    expect(a).toEqual(b);
    expect(c.get("lunar-plates.csv")).not.toBe(a.get("lunar-plates.csv"));
  });

  test("each kind of measurement has its declared error, on calibrations too", () => {
    const options = { craters: 40, exposures: 150, calibrations: 150, blunderRate: 0 };
    const [noisy, exact] = [2, 0].map((noise) => simulate(world, { ...options, noise }));
    const { sigma } = noisy.campaign.settings;
    const rms = (values: number[]) => Math.hypot(...values) / Math.sqrt(values.length);
    for (const kind of ["moon", "calibration"]) {
      for (const [list, sigmaMm] of [
        ["stars", sigma.starMm],
        ["marks", sigma.markMm],
      ] as const) {
        const [a, b] = [noisy, exact].map(({ campaign }) =>
          campaign.exposures.flatMap((each) =>
            each.kind === kind ? [...each.starPlate[list], ...each.lunarPlate[list]] : [],
          ),
        );
        expect(rms(a.map(({ yMm }, i) => yMm - b[i].yMm)) / sigmaMm).toBeCloseTo(1, 1);
      }
    }
    // The whole Moon's error drops out of the difference of two craters.
    const steps = noisy.campaign.exposures.flatMap(({ lunarPlate }, e) => {
      const errors = Array.from(
        lunarPlate.craters.xMm,
        (x, i) => x - exact.campaign.exposures[e].lunarPlate.craters.xMm[i],
      );
      return errors.slice(1).map((error, i) => (error - errors[i]) / Math.SQRT2);
    });
    expect(rms(steps) / sigma.craterMm).toBeCloseTo(1, 1);
    const listed = [...noisy.campaign.stars.values()];
    expect(
      rms(
        listed.map(({ id, decDeg, sigmaMas }) => ((decDeg - exact.campaign.stars.get(id)!.decDeg) * 3.6e6) / sigmaMas),
      ),
    ).toBeCloseTo(1, 1);
    expect(sigma.starMm).toBe(0.008);
  });

  test("by default it has the example campaign's proportions", () => {
    const { campaign, truth } = simulate(world);
    const lunar = campaign.exposures.filter(({ kind }) => kind === "moon");
    const mean = (of: (exposure: any) => number) => lunar.reduce((sum, each) => sum + of(each), 0) / lunar.length;
    expect([campaign.craters.length, lunar.length, campaign.exposures.length]).toEqual([1162, 120, 126]);
    expect(Math.abs(mean((each) => each.lunarPlate.craters.xMm.length) - 470)).toBeLessThan(40);
    expect(Math.abs(mean((each) => each.starPlate.stars.length) - 17)).toBeLessThan(3);
    expect(Math.max(...truth.exposures.map(({ zenithDistanceDeg }) => zenithDistanceDeg))).toBeLessThan(60.2);
  });

  test("unnamed points follow when the gazetteer runs out", () => {
    const { craters } = simulate(world, { craters: 7000, exposures: 1 }).campaign;
    expect(new Set(craters.map(({ id }) => id)).size).toBe(7000);
    expect(craters.filter(({ name }) => name !== null).length).toBeGreaterThan(5000);
    expect(craters.at(-1)).toMatchObject({ name: null, id: expect.stringMatching(/^P\d+$/) });
  });

  test("a polar site gets a lower Moon and another calibration field", () => {
    const site = { name: "Dome C", longitudeDeg: 123.3, latitudeDeg: -75.1, heightM: 3233 };
    const { truth } = simulate(world, { ...SMALL, site });
    expect(truth.exposures[0].centre.decDeg).toBeLessThan(0);
    expect(Math.max(...truth.exposures.map(({ zenithDistanceDeg }) => zenithDistanceDeg))).toBeLessThan(75.2);
  });

  test("dates without a Moon, or without an ephemeris, are refused", () => {
    const newMoon = mjdOfDate(1999, 8, 11);
    expect(() => simulate(world, { period: { firstMjd: newMoon, lastMjd: newMoon + 1 } })).toThrow(/never has a Moon/);
    expect(() => simulate(world, { period: { firstMjd: 0, lastMjd: 9 } })).toThrow(/not inside the ephemeris/);
  });

  test("random numbers are normal, and neighbouring seeds are unrelated", () => {
    const firsts = Array.from({ length: 20000 }, (_, seed) => new Random(seed, "noise").normal());
    expect(firsts.filter((z) => Math.abs(z) < 1.96).length / firsts.length).toBeCloseTo(0.95, 2);
    expect(Math.abs(firsts.reduce((sum, z, i) => sum + z * (firsts[i + 1] ?? 0), 0)) / firsts.length).toBeLessThan(
      0.025,
    );
  });
});

describe("selenet simulate", () => {
  const small = ["--craters", "20", "--exposures", "4"];

  test("writes a campaign for the site and dates given, and replaces only its own files", () => {
    const out = scratch();
    writeFileSync(join(out, "notes.txt"), "mine");
    expect(selenet(["simulate", "--out", out, ...small]).status).toBe(0);
    const where = [
      "--site=289.2,-30.2,2207",
      "--from",
      "2015-02",
      "--to",
      "2016-02",
      "--kind",
      "single-frame",
      "--noise",
      "0",
    ];
    expect(selenet(["simulate", "--out", out, ...small, ...where]).stdout).toContain(
      "70.8° W 30.2° S, 2015-02-01 to 2016-02-29",
    );
    expect(readCampaign(out).settings.site.longitudeDeg).toBe(-70.8);
    expect([existsSync(join(out, "flashes.csv")), existsSync(join(out, "notes.txt"))]).toEqual([false, true]);
  });

  test("leaves a real campaign alone", () => {
    const out = scratch();
    writeFileSync(join(out, "exposures.csv"), "mine");
    expect(selenet(["simulate", "--out", out, ...small]).status).toBe(1);
    expect(readFileSync(join(out, "exposures.csv"), "utf8")).toBe("mine");
    expect(existsSync(join(out, "campaign.yaml"))).toBe(false);
  });

  test.each(["--craters=1.5", "--noise=", "--site=10,95", "--from=1971-02-30", "--from=1971"])(
    "%s is bad usage",
    (flag) => {
      expect(selenet(["simulate", "--out", scratch(), flag]).status).toBe(2);
    },
  );
});
