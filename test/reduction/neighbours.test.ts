// Simulated photographs of a Moon whose listed heights are the truth, with errors drawn here.
import { describe, expect, test } from "vitest";
import { rowsOf } from "../../loaders/index.js";
import { mean } from "../../loaders/maths/averages.js";
import { ExponentialKernel } from "../../loaders/maths/exponential-kernel.js";
import { Random } from "../../loaders/simulate/random.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { reduced, rms } from "../support/campaigns.js";
import { warpPlate } from "./edits.js";

/** At the simulator's focal length. */
const KM_PER_MM = 48;
const exact = simulate(loadWorld(), {
  kind: "starless",
  craters: 1200,
  exposures: 3,
  measuredShare: 1,
  noise: 0,
  blunderRate: 0,
}).campaign;

/** A sum of waves, whose correlation is exp(−distance / reach). */
function field(random: Random, sigma: number, reach: number) {
  const waves = Array.from({ length: 300 }, () => {
    const [size, angle] = [Math.sqrt((1 - random.next()) ** -2 - 1) / reach, random.between(0, 2 * Math.PI)];
    return [size * Math.cos(angle), size * Math.sin(angle), random.between(0, 2 * Math.PI)];
  });
  return (x: number, y: number) =>
    sigma *
    Math.sqrt(2 / waves.length) *
    waves.reduce((sum, [p, q, phase]) => sum + Math.cos(p * x + q * y + phase), 0);
}

function photographed(sharedKm: number, listErrorKm = 0) {
  const campaign: any = structuredClone(exact);
  const random = new Random(1, "seeing");
  for (const { lunarPlate } of campaign.exposures) {
    const [inX, inY] = [0, 1].map(() => field(random, sharedKm / KM_PER_MM, 150 / KM_PER_MM));
    warpPlate(lunarPlate, (x, y) => [x + inX(x, y) + random.normal(0.005), y + inY(x, y) + random.normal(0.005)]);
  }
  for (const crater of campaign.craters) crater.radiusKm += random.normal(listErrorKm);
  const meanKm = mean(exact.craters.map(({ radiusKm }) => radiusKm));
  campaign.settings.control = {
    heights: "broad",
    sigmaPositionKm: 0.05,
    sigmaHeightKm: rms(exact.craters.map(({ radiusKm }) => radiusKm - meanKm)),
  };
  campaign.settings.instrument.distortion = "auto";
  const result = reduced(campaign);
  const rows = result.catalogue
    .filter(({ solution }) => solution === "joint")
    .map((row, i) => ({ ...row, errorKm: row.radius_km! - exact.craters[i].radiusKm }));
  const solved = rows.filter(({ status }) => status === "solved");
  return {
    ...result,
    solved,
    inside: mean(solved.map((row) => Number(Math.abs(row.errorKm) < 1.96 * row.sigma_height_km!))),
  };
}

test("independent errors are left as declared", () => {
  const { summary, inside } = photographed(0);
  expect(summary.neighbour_sigma_km).toBeNull();
  expect(inside).toBeGreaterThan(0.93);
  expect(inside).toBeLessThan(0.98);
});

describe("errors of 0.6 km that neighbours share over 150 km, and that no sigma declares", () => {
  const { summary, exposures, rejections, solved, inside, problems, tables } = photographed(0.6);

  test("are found, with their size and reach, and reach the intervals", () => {
    expect(summary.neighbour_sigma_km! / 0.6).toBeCloseTo(1, 0.5);
    expect(Math.abs(Math.log(summary.neighbour_reach_km! / 150))).toBeLessThan(Math.log(1.5));
    expect(inside).toBeGreaterThan(0.92);
    expect(inside).toBeLessThan(0.98);
    expect(problems.filter(({ topic }) => topic === "neighbours")).toMatchObject([{ severity: "notice" }]);
  });

  test("have their part of the measurements' variance in the budget", () => {
    const shareOf = (wanted: string) =>
      rowsOf(tables.error_budget).find(({ source, axis }) => source === wanted && axis === "height")!.share;
    const drawn = 0.6 ** 2 / (0.6 ** 2 + (0.005 * KM_PER_MM) ** 2);
    expect(Math.abs(shareOf("neighbours") / (shareOf("neighbours") + shareOf("craters")) - drawn)).toBeLessThan(0.08);
  });

  test("are taken neither for a lens nor for blunders", () => {
    expect(exposures.map(({ distortion }) => distortion)).toEqual(["none", "none", "none"]);
    expect(rejections.length).toBeLessThan(3);
  });

  test("leave heights assumed at the disc's centre and measured near the limb", () => {
    const shareAt = (least: number, most: number) =>
      mean(
        solved.filter(({ zeta_km }) => zeta_km! > least && zeta_km! < most).map((row) => row.height_share_measured!),
      );
    expect(shareAt(1730, 1750)).toBeLessThan(0.45);
    expect(shareAt(0, 900)).toBeGreaterThan(0.8);
  });

  test("with `heights: broad`, a kilometre of error in every listed radius moves heights by under 0.15 km", () => {
    expect(rms(photographed(0.6, 1).solved.map((row, i) => row.errorKm - solved[i].errorKm))).toBeLessThan(0.15);
  });
});

test("the fast kernel sums to within 15 % of exp(−distance / reach)", () => {
  const random = new Random(2, "points");
  const [x, y] = [0, 1].map(() => Array.from({ length: 600 }, () => random.between(-1, 1)));
  for (const reach of [0.05, 0.2]) {
    const plain = x.map((_, i) =>
      x.reduce((sum, _, j) => sum + Math.exp(-Math.hypot(x[i] - x[j], y[i] - y[j]) / reach), 0),
    );
    const fast = new ExponentialKernel(x, y, 1, reach).times(new Float64Array(600).fill(1));
    expect(rms(plain.map((sum, i) => fast[i] / sum - 1))).toBeLessThan(0.15);
  }
});
