import { describe, expect, it } from "vitest";
import { fixed, length } from "../../loaders/report/wording.js";
import { search } from "../../src/components/craters/search.js";
import { logAxis } from "../../src/components/kit/log-axis.js";
import { allOf, between, fragment, statementsOf, tablesIn } from "../../src/components/kit/sql.js";
import { solveCrater } from "../../src/components/librations/solve.js";
import { ellipseOf } from "../../src/components/map/ellipses.js";
import { MEAN_VIEW } from "../../src/components/map/view.js";
import { apply, discFromPicture, pictureFromView } from "../../src/components/photographs/geometry.js";
import { findingOf } from "../../src/components/residuals/suspects.js";
import { normalQuantile, quantilePoints } from "../../src/components/residuals/distribution.js";

describe("a report's prose", () => {
  it("writes numbers as an editor would", () => {
    expect([fixed(-0.04, 1), fixed(-1234.56, 1)]).toEqual(["0.0", "−1,234.6"]);
    expect([0.0042, 0.346, 0.9996, 12.34].map(length).join("|").replaceAll("\u00a0", " ")).toBe(
      "4.2 m|346 m|1.000 km|12.3 km",
    );
  });
});

describe("a page's SQL", () => {
  it("quotes values and leaves fragments alone", () => {
    const where = allOf(fragment`name = ${"O'Neil"}`, null, between("x", [-Infinity, 2]));
    expect(fragment`WHERE ${where} AND y = ${NaN}`.text).toBe("WHERE name = 'O''Neil'\n  AND x <= 2 AND y = NULL");
  });

  it("loads the tables that it reads, not those that a name mentions", () => {
    const query = fragment`WITH own AS (FROM catalogue) FROM own JOIN plan, (FROM range(3)) WHERE id = ${"it's FROM Mars"}`;
    expect(tablesIn(query.text)).toEqual(["catalogue", "plan"]);
    expect(tablesIn('select * from "catalogue" c, residuals as r, plan -- from figure')).toEqual([
      "catalogue",
      "residuals",
      "plan",
    ]);
  });

  it("is split at semicolons outside strings, names and comments", () => {
    expect(statementsOf(`-- a;b\nSELECT ';', ";", $$;$$ /* ; */ AS x; ;FROM t; -- end`)).toEqual([
      `SELECT ';', ";", $$;$$ /* ; */ AS x`,
      "FROM t",
    ]);
  });
});

describe("the pages' arithmetic", () => {
  const crater = {
    id: "1",
    crater: "1",
    lon_deg: 0,
    lat_deg: 0,
    xi_km: 0,
    eta_km: 0,
    zeta_km: 1737,
    catalogue_m: 9,
    catalogue_sigma_zeta_m: 1,
  };

  it("solves equations 20 and 21", () => {
    // N = [[2, 1, 0], [1, 2, 0], [0, 0, 4]] and θ = (1, −1, 0.5) give b = (1, −1, 2) and θ·b = 3; 2m − 3 = 3.
    const solved = solveCrater({
      ...crater,
      m: 3,
      n11: 2,
      n12: 1,
      n13: 0,
      n22: 2,
      n23: 0,
      n33: 4,
      b1: 1,
      b2: -1,
      b3: 2,
      zgz: 15,
    })!;
    expect([solved.xi_km, solved.eta_km, solved.zeta_km]).toEqual(
      [1, -1, 1737.5].map((value) => expect.closeTo(value, 12)),
    );
    expect(solved.sigma_zeta_m).toBeCloseTo(1000, 9);
    expect(solved.sigma_xi_m).toBeCloseTo(1000 * Math.sqrt(8 / 3), 9);
  });

  it("gives up on a crater seen at one libration", () => {
    const sums = { ...crater, m: 2, n11: 2, n12: 0, n13: 0, n22: 2, n23: 0, n33: 1e-12, b1: 0, b2: 0, b3: 0, zgz: 1 };
    expect(solveCrater(sums)).toBeNull();
  });

  it("turns the error towards Earth into view with libration", () => {
    const errors = {
      sigma_xi_m: 30,
      sigma_eta_m: 40,
      sigma_zeta_m: 800,
      corr_xi_eta: 0,
      corr_xi_zeta: 0,
      corr_eta_zeta: 0,
    };
    expect(ellipseOf(errors, MEAN_VIEW)).toMatchObject({ majorM: 40, minorM: 30, angleRad: Math.PI / 2 });
    expect(ellipseOf(errors, { ...MEAN_VIEW, librationLonDeg: 30 }).majorM).toBeCloseTo(Math.sqrt(675 + 160_000), 9);
    expect(ellipseOf({ ...errors, sigma_eta_m: 30, corr_xi_eta: 0.5 }, MEAN_VIEW).angleRad).toBeCloseTo(
      Math.PI / 4,
      12,
    );
  });

  it("makes a quantile plot from counts", () => {
    // statistics.NormalDist().inv_cdf(p) in Python.
    expect(normalQuantile(0.975)).toBeCloseTo(1.959964, 3);
    expect(normalQuantile(1e-5)).toBeCloseTo(-4.264891, 3);
    const bins = [1, 2, 1].map((n_x, low) => ({ low, high: low + 1, n_x, n_y: 0 }));
    expect(quantilePoints(bins, "n_x")).toEqual([
      [expect.closeTo(-0.67449, 3), 1],
      [expect.closeTo(0.67449, 3), 2],
    ]);
  });

  it("finds names without case or accents, the exact one first", () => {
    const craters = ["Mösting AB", "Little Mösting A", "Mösting A", "Rømer", null].map((name, id) => ({
      id: `c${id}`,
      name,
    }));
    expect(search(craters, "MOSTING a").map(({ id }) => id)).toEqual(["c2", "c0", "c1"]);
    expect([...search(craters, "romer"), ...search(craters, "c4")].map(({ id }) => id)).toEqual(["c3", "c4"]);
  });
});

describe("a picture on the page", () => {
  // 2″ a pixel, stored as the eye sees the sky: x runs west and y south. The Moon's centre is at pixel (500, 400).
  const radPerMm = 2 / 206264.806 / 0.005;
  const plate = {
    pixel_mm: 0.005,
    ...{ plate_a: -radPerMm, plate_b: 0, plate_c: 0, plate_d: 0, plate_e: -radPerMm, plate_f: 0 },
    ...{ moon_x_arcsec: -1000, moon_y_arcsec: -800, moon_radius_arcsec: 900, north_x: 0, north_y: 0.5 },
  };
  const near = (point: number[]) => point.map((value) => expect.closeTo(value, 6));

  it("is turned until the Moon's north is up, and a mirrored one is turned over", () => {
    expect(apply(discFromPicture(plate), [950, 400])).toEqual(near([1, 0]));
    expect(apply(discFromPicture(plate), [500, -50])).toEqual(near([0, -1]));
    // With the Moon's north towards the sky's east, the left of the picture becomes the top, and the top the right.
    const tipped = discFromPicture({ ...plate, north_x: 0.5, north_y: 0 });
    expect([apply(tipped, [50, 400]), apply(tipped, [500, -50])]).toEqual([near([0, -1]), near([1, 0])]);
    const mirrored = discFromPicture({ ...plate, plate_a: radPerMm, moon_x_arcsec: 1000 });
    expect(apply(mirrored, [950, 400])).toEqual(near([-1, 0]));
  });

  it("has a view's first pixel centred where the record says", () => {
    const view = { file: "", width: 9, height: 9, x0_px: 10.5, y0_px: 20.5, step_px: 2 };
    expect(apply(pictureFromView(view), [0.5, 1.5])).toEqual([10.5, 22.5]);
  });
});

describe("a suspect in words", () => {
  it.each([
    [{ estimate: -3.012, sigma: 0.14, unit: "s", significant: true }, "Suspect. They call for adding −3.01 ± 0.14 s."],
    [
      { estimate: 120, sigma: 340, unit: "m", significant: false },
      "No sign of it: the correction would be 120 ± 340 m.",
    ],
    [{ estimate: null, sigma: null, unit: "s", significant: false }, "cannot tell"],
  ])("%o", (suspect, words) => {
    expect(findingOf(suspect).join(" ").replaceAll("\u00a0", " ")).toContain(words);
  });
});

describe("a logarithmic axis", () => {
  it("has as many round ticks as there is room to label", () => {
    expect(logAxis([60, 700], 650).ticks).toEqual([50, 70, 100, 150, 200, 300, 500, 700]);
    expect(logAxis([60, 700], 280).ticks).toEqual([50, 100, 200, 500]);
    expect(logAxis([0, 0.001, 1e5], 280).ticks).toEqual([0.01, 1, 100, 10000]);
  });
});
