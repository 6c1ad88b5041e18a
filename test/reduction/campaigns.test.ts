// The expected values come from a simulator that shares no code with this project, and from LOLA.
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { rowsOf } from "../../loaders/index.js";
import { mean, median } from "../../loaders/maths/averages.js";
import { wrap180 } from "../../loaders/maths/units.js";
import { campaignOf, errorsM, reduced, rms, truthOf } from "../support/campaigns.js";

describe.each(["exact", "archive", "single", "mixed", "limb"])("the noise-free campaign %s", (name) => {
  const { catalogue, exposures, rejections } = reduced(campaignOf(name));
  const byId = new Map<string, any>(exposures.map((row) => [row.exposure, row]));

  test("has nothing rejected", () => expect(rejections).toEqual([]));

  test("has every time to 1 ms, plate centre to 0.5″, and libration and subsolar point to 0.01°", () => {
    const limits = {
      tt_mjd: 0.001 / 86400,
      delta_t_s: 0.001,
      centre_ra_deg: 0.5 / 3600,
      centre_dec_deg: 0.5 / 3600,
      zenith_distance_deg: 0.5 / 3600,
    };
    for (const { exposure, ...truth } of truthOf(name, "exposures.csv")) {
      for (const [column, value] of Object.entries<string>(truth)) {
        // A starless photograph's optical axis cannot be recovered.
        if (value === "" || (column === "zenith_distance_deg" && truth.centre_ra_deg === "")) continue;
        expect(Math.abs(wrap180(byId.get(exposure)[column] - +value)), `${exposure} ${column}`).toBeLessThan(
          limits[column] ?? 0.01,
        );
      }
    }
  });

  if (name === "limb") {
    test("gives the Moon's displacement to 0.01″ from its limb, and its radius to a metre", () => {
      for (const { exposure, ...offsets } of truthOf(name, "limb.csv")) {
        for (const [column, value] of Object.entries<string>(offsets))
          expect(Math.abs(byId.get(exposure)[column] - +value)).toBeLessThan(0.01);
        expect(byId.get(exposure).limb_radius_km).toBeCloseTo(1737.4, 3);
      }
    });

    test("gives it from its craters too, but for the mean, which passes into the craters", () => {
      for (const axis of ["ra", "dec"]) {
        const gaps = truthOf(name, "limb.csv").map(
          (row) => byId.get(row.exposure)[`moon_${axis}_offset_arcsec`] - row[`limb_${axis}_offset_arcsec`],
        );
        expect(rms(gaps.map((gap) => gap - mean(gaps)))).toBeLessThan(0.03);
      }
    });
    return;
  }

  test.each(["independent", "joint"])(
    "has every crater of the %s solution within 0.1 m, or 1 m where photographs take part",
    (solution) => {
      const truth = truthOf(name, "craters.csv");
      expect(catalogue.filter((row) => row.solution === solution && row.status === "solved")).toHaveLength(
        truth.length,
      );
      for (const errorM of errorsM(catalogue, solution, truth))
        expect(errorM).toBeLessThan(name === "mixed" && solution === "joint" ? 1 : 0.1);
    },
  );

  test("counts photographs in the joint solution only", () => {
    const counted = (solution: string) =>
      catalogue.filter((row) => row.solution === solution).reduce((sum, row) => sum + row.n_exposures, 0);
    const measured = (kinds: string[]) =>
      campaignOf(name)
        .exposures.filter(({ kind }) => kinds.includes(kind))
        .reduce(
          (sum, { starPlate, lunarPlate }) => sum + starPlate.craters.xMm.length + lunarPlate.craters.xMm.length,
          0,
        );
    expect([counted("independent"), counted("joint")]).toEqual([measured(["moon"]), measured(["moon", "photograph"])]);
  });
});

describe("the noisy campaign, with its blunders left in", () => {
  const { catalogue, rejections, summary, tables } = reduced(campaignOf("noisy"));
  const key = ({ exposure, kind, id }: any) => [exposure, kind, id].join();
  const planted = truthOf("noisy", "blunders.csv");
  const wrongClock = planted.find(({ kind }) => kind === "exposure").exposure;
  const counts = (row: any) => row.exposure !== wrongClock || row.kind === "exposure";

  test("has 98 % of them found, and no more than 0.1 % of good measurements rejected", () => {
    const [found, wanted] = [new Set(rejections.map(key)), new Set(planted.filter(counts).map(key))];
    expect([...wanted].filter((item) => found.has(item)).length / wanted.size).toBeGreaterThanOrEqual(0.98);
    expect([...found].filter((item) => !wanted.has(item)).length / summary.n_measurements).toBeLessThan(0.001);
    for (const { statistic } of rejections) expect(statistic).toBeGreaterThan(summary.critical_statistic);
  });

  test("has the wrong clock as one row, with the minute that explains it", () => {
    const rows = rejections.filter(({ exposure }) => exposure === wrongClock);
    expect(rows).toMatchObject([
      { kind: "exposure", id: "", reason: expect.stringMatching(/clock error of (59|60)\.\d s/) },
    ]);
    const trueMjd = +truthOf("noisy", "exposures.csv").find(({ exposure }) => exposure === wrongClock).tt_mjd;
    const typedMjd = rowsOf(tables.exposures).find(({ exposure }) => exposure === wrongClock)!.tt_mjd;
    expect(Math.abs(rows[0].clock_error_s! - (trueMjd - typedMjd) * 86400)).toBeLessThan(2);
  });

  test.each(["independent", "joint"])("has the errors and sigmas of the baseline's %s solution", (solution) => {
    const [truth, baseline] = [truthOf("noisy", "craters.csv"), truthOf("noisy", "baseline.csv")];
    const theirs = errorsM(baseline, solution, truth);
    errorsM(catalogue, solution, truth).forEach((errorM, axis) => expect(errorM / theirs[axis]).toBeLessThan(1.02));
    const byId = new Map(baseline.filter((row) => row.solution === solution).map((row) => [row.id, row]));
    for (const sigma of ["sigma_xi_km", "sigma_eta_km", "sigma_zeta_km"]) {
      expect(
        median(catalogue.filter((row) => row.solution === solution).map((row) => row[sigma] / byId.get(row.id)[sigma])),
      ).toBeCloseTo(1, 2);
    }
  });

  test("has variance components that agree with the sigmas it was simulated with, and passes the global test", () => {
    const components = rowsOf(tables.variance_components);
    expect(components.map(({ source }) => source)).toEqual(["stars", "marks", "craters", "moon_ra", "moon_dec"]);
    for (const { ratio, sigma_ratio } of components) expect(Math.abs(ratio! - 1)).toBeLessThan(3 * sigma_ratio!);
    expect(summary.global_test).toBe("passed");
  });

  test("has residuals from which equation 20 gives the independent solution again, and equation 21 its sigmas", () => {
    const c = tables.residuals.columns;
    for (const crater of catalogue.filter((row, i) => row.solution === "independent" && i % 50 === 0)) {
      const [normal, right] = [new Matrix(3, 3), new Matrix(3, 1)];
      let squares = 0;
      for (let i = 0; i < tables.residuals.length; i++) {
        if (c.id[i] !== crater.id || c.solution[i] !== "independent" || !c.used[i]) continue;
        const a = new Matrix([
          [c.dx_dxi[i], c.dx_deta[i], c.dx_dzeta[i]],
          [c.dy_dxi[i], c.dy_deta[i], c.dy_dzeta[i]],
        ]);
        const g = new Matrix([
          [c.weight_xx[i], c.weight_xy[i]],
          [c.weight_xy[i], c.weight_yy[i]],
        ]);
        const v = Matrix.columnVector([c.residual_x_arcsec[i], c.residual_y_arcsec[i]]);
        normal.add(a.transpose().mmul(g).mmul(a));
        right.add(a.transpose().mmul(g).mmul(v));
        squares += v.transpose().mmul(g).mmul(v).get(0, 0);
      }
      expect(inverse(normal).mmul(right).norm()).toBeLessThan(1e-6);
      expect(Math.sqrt((squares / (2 * crater.n_exposures - 3)) * inverse(normal).get(2, 2))).toBeCloseTo(
        crater.sigma_zeta_km!,
        6,
      );
    }
  });
});

test("the real photograph's heights correlate with LOLA's at 0.70 or better, and 87 % of their intervals hold LOLA's, beyond 30° from the disc's centre", () => {
  const { catalogue } = reduced(campaignOf("photograph"));
  const ours = new Map(catalogue.filter((row) => row.solution === "joint").map((row) => [row.id, row.radius_km!]));
  const outer = truthOf("photograph", "craters.csv").filter((row) => row.from_disc_centre_deg > 30);
  const [a, b] = [outer.map((row) => ours.get(row.id)!), outer.map((row) => +row.radius_km)].map((radii) =>
    radii.map((radius) => radius - mean(radii)),
  );
  expect(mean(a.map((value, i) => value * b[i])) / (rms(a) * rms(b))).toBeGreaterThanOrEqual(0.7);
  const sigmas = new Map(
    catalogue.filter((row) => row.solution === "joint").map((row) => [row.id, row.sigma_height_km!]),
  );
  expect(
    mean(outer.map((row) => Number(Math.abs(ours.get(row.id)! - row.radius_km) < 1.96 * sigmas.get(row.id)!))),
  ).toBeGreaterThan(0.87);
  expect(new Set(catalogue.filter((row) => row.solution === "independent").map((row) => row.status))).toEqual(
    new Set(["not seen on star-tied exposures"]),
  );
});
