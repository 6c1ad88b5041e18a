import { describe, expect, test } from "vitest";
import { measureHunt } from "../../bench/blunders/measure.js";
import { measureCoverage } from "../../bench/coverage/measure.js";
import { withinStudentT } from "../../bench/coverage/student.js";
import { reduce } from "../../loaders/reduce.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { KINDS } from "../../loaders/simulate/options.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { mjdOfDate } from "../../loaders/time/instant.js";

const world = loadWorld();

describe("reducing simulated campaigns", () => {
  test.each(KINDS)("%s without noise comes back to 10 cm, with nothing rejected", (kind) => {
    const site = { name: "Siding Spring", longitudeDeg: 149.06, latitudeDeg: -31.27, heightM: 1165 };
    const period = { firstMjd: mjdOfDate(1964, 1, 1), lastMjd: mjdOfDate(1968, 12, 31) };
    const options = { kind, site, period, craters: 40, exposures: 18, measuredShare: 1, noise: 0, blunderRate: 0 };
    const { campaign, truth } = simulate(world, options);
    const { catalogue, rejections } = reduce(campaign, world.almanac).tables;
    const joint = rowsOf(catalogue).filter(({ solution }) => solution === "joint");
    const errorsKm = joint.map((row, i) =>
      Math.hypot(...[row.zeta_km, row.xi_km, row.eta_km].map((km, k) => km! - truth.craters[i].principalKm[k])),
    );
    expect(errorsKm).toHaveLength(40);
    expect(Math.max(...errorsKm)).toBeLessThan(1e-4);
    expect(rejections.length).toBe(0);
  });

  test("the limb shows the whole Moon's error that was drawn", () => {
    const { campaign, truth } = simulate(world, {
      craters: 20,
      exposures: 20,
      kind: "single-frame",
      limb: true,
      blunderRate: 0,
    });
    const rows = rowsOf(reduce(campaign, world.almanac).tables.exposures);
    const drawn = truth.exposures.map(({ moon }) => moon!.offsetArcsec[0]);
    const left = rows.map((row, i) => row.limb_ra_offset_arcsec! - drawn[i]);
    expect(Math.hypot(...drawn) / Math.sqrt(20)).toBeGreaterThan(0.2);
    expect(Math.hypot(...left) / Math.sqrt(20)).toBeLessThan(0.12);
  });

  test("over 300 campaigns the joint solution's 95 % intervals hold the truth 93-97 % of the time", async () => {
    // On a slow machine this blocks for a minute, so Vitest's last message must be answered first.
    await new Promise((done) => setTimeout(done, 500));
    const [joint, normal, student] = measureCoverage(world, 300);
    for (const [k, { percent }] of joint.axes.entries()) {
      expect(percent).toBeGreaterThan(93);
      expect(percent).toBeLessThan(97);
      expect(student.axes[k].percent).toBeGreaterThan(normal.axes[k].percent);
    }
  });

  test("Student's t has its tabulated 95 % points", () => {
    // scipy.stats.t.ppf(0.975, [1, 3, 29])
    for (const [degrees, t] of [
      [1, 12.706205],
      [3, 3.182446],
      [29, 2.04523],
    ])
      expect(withinStudentT(t, degrees)).toBeCloseTo(0.95, 6);
  });

  test.each([{ star: 0.1 }, { crater: 0.1 }, { flash: 0.1 }, { exposure: 0.15 }, { mark: 0.01 }])(
    "blunders at %j are found",
    (blunderRate) => {
      const { blunders, falseRejections } = measureHunt(world, 3, { craters: 40, exposures: 24, blunderRate });
      expect(blunders.length).toBeGreaterThan(5);
      // Once one of four marks is out, nothing checks the other three.
      const alone = blunders.filter(
        (a) =>
          a.kind !== "mark" ||
          !blunders.some((b) => b !== a && b.seed === a.seed && b.exposure === a.exposure && b.flash === a.flash),
      );
      expect(alone.filter(({ fate }) => fate === "missed")).toEqual([]);
      expect(falseRejections.length).toBeLessThan(3);
    },
  );
});
