import { describe, expect, it } from "vitest";
import { fillPage, markup } from "../../loaders/site/html.js";
import { frameExhibits, selectSections } from "../../loaders/site/framework/sections.js";
import { fixed, length } from "../../loaders/site/wording.js";
import { search } from "../../src/components/craters/search.js";
import { logAxis } from "../../src/components/kit/log-axis.js";
import { allOf, between, fragment, tablesIn } from "../../src/components/kit/sql.js";
import { solveCrater } from "../../src/components/librations/solve.js";
import { ellipseOf } from "../../src/components/map/ellipses.js";
import { MEAN_VIEW } from "../../src/components/map/view.js";
import { normalQuantile, quantilePoints } from "../../src/components/residuals/distribution.js";

describe("a page's source", () => {
  const page = "::: if a\nA\n::: figure f\nCaption\n::: if b\nB\n:::\n\ncode\n:::\n::: else\nnot A\n:::\nend";

  it("keeps the sections that apply, whatever its line ends", () => {
    expect(selectSections(page, { a: false, b: true })).toBe("not A\nend");
    expect(selectSections(page.replaceAll("\n", "\r\n"), { a: true, b: false })).toBe(
      "A\n::: figure f\nCaption\n\ncode\n:::\nend",
    );
    expect(() => selectSections(page, { a: true })).toThrow("unknown feature b");
  });

  it("numbers figures and tables apart, and links to them", () => {
    const block = (kind: string, name: string) => `::: ${kind} ${name}\nCaption\n\ncode\n:::\n`;
    const framed = frameExhibits(
      `See [@c].\n${block("figure", "a")}${block("table", "b")}${block("figure", "c")}`,
      4,
      "page",
    );
    expect(framed.match(/(?<=data-label=")[^"]+/g)).toEqual(["Figure 4.1", "Table 4.1", "Figure 4.2"]);
    expect(framed).toContain('href="#exhibit-c">Figure 4.2</a>');
  });

  it("takes facts as text, once", () => {
    const facts = { a: "<{{b}}$&", b: markup`<i>${"<"}</i>` };
    expect(fillPage("{{a}} {{b}}", facts)).toBe("&#60;&#123;&#123;b&#125;&#125;$&#38; <i>&#60;</i>");
    expect(() => fillPage("{{constructor}}", facts)).toThrow("unknown fact");
  });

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

describe("a logarithmic axis", () => {
  it("has as many round ticks as there is room to label", () => {
    expect(logAxis([60, 700], 650).ticks).toEqual([50, 70, 100, 150, 200, 300, 500, 700]);
    expect(logAxis([60, 700], 280).ticks).toEqual([50, 100, 200, 500]);
    expect(logAxis([0, 0.001, 1e5], 280).ticks).toEqual([0.01, 1, 100, 10000]);
  });
});
