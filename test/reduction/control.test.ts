// Simulated photographs of a Moon whose listed places are the truth, with the list's mistakes made here.
import { describe, expect, test } from "vitest";
import { rowsOf } from "../../loaders/index.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { reduced } from "../support/campaigns.js";
import { filterCraters, warpPlate } from "./edits.js";

const KM_PER_DEG = 30.32;
const world = loadWorld();

function campaignOf(design: any, control: any) {
  const { campaign, truth } = simulate(world, { seed: 5, measuredShare: 1, blunderRate: 0, ...design });
  const truths = new Map(truth.craters.map((crater) => [crater.id, crater]));
  const craters = campaign.craters.map((crater) => {
    const { lonDeg, latDeg, radiusKm } = truths.get(crater.id)!;
    return { ...crater, lonDeg, latDeg, radiusKm };
  });
  const craterRows = new Map(craters.map(({ id }, i) => [id, { file: "craters.csv", line: i + 2, stepDeg: 0 }]));
  return { ...campaign, craters, craterRows, settings: { ...campaign.settings, control } };
}

/** `edit` is given the crater nearest to 20° east and north. */
function after(base: any, edit: (crater: any, campaign: any, index: number) => unknown) {
  const campaign = structuredClone(base);
  const away = base.craters.map(({ lonDeg, latDeg }: any) => Math.hypot(lonDeg - 20, latDeg - 20));
  const index = away.indexOf(Math.min(...away));
  edit(campaign.craters[index], campaign, index);
  const result = reduced(campaign);
  const truth = { ...base.craters[index], source: base.craterRows.get(base.craters[index].id) };
  const row: any = result.catalogue.find(({ id, solution }) => id === truth.id && solution === "joint");
  return {
    ...result,
    truth,
    row,
    views: base.exposures.filter(({ lunarPlate }: any) => lunarPlate.craters.craterIndex.includes(index)).length,
    heightSigmas: Math.abs(row.radius_km - truth.radiusKm) / row.sigma_height_km,
    rejected: result.rejections.map(({ kind, id }) => `${kind} ${id}`),
    listed: rowsOf(result.tables.list_disagreements),
    about: (topic: string) => result.problems.filter((problem) => problem.topic === topic),
  };
}

const CONTROL = { sigmaPositionKm: 0.1, sigmaHeightKm: 1 };
const starless = campaignOf({ kind: "starless", craters: 80, exposures: 4 }, CONTROL);

describe("with control", () => {
  test("a true list loses nothing", () => {
    const { rejected, listed } = after(starless, () => {});
    expect([rejected, listed]).toEqual([[], []]);
  });

  test.each([0.1, 0.3, 3])("a place %f° out is released, and costs no measurement", (deg) => {
    const { rejected, truth, row, views, heightSigmas, listed, about } = after(
      starless,
      (crater) => (crater.latDeg += deg),
    );
    expect(rejected).toEqual([`control ${truth.id}`]);
    expect(row.n_exposures).toBe(views);
    expect(heightSigmas).toBeLessThan(2.5);
    expect(Math.abs(row.lat_deg - truth.latDeg) * KM_PER_DEG).toBeLessThan(1);
    expect(about("control")).toMatchObject([
      { severity: "warning", message: expect.stringContaining(truth.name), source: { line: truth.source.line } },
    ]);
    expect(listed).toMatchObject([{ id: truth.id, quantity: "place", released: true }]);
    // Foreshortened by the latitude.
    expect(listed[0].difference_km / (deg * KM_PER_DEG * Math.cos((truth.latDeg * Math.PI) / 180))).toBeCloseTo(1, 0.5);
  });

  test("a wrong radius is released too", () => {
    const { rejected, truth, heightSigmas } = after(starless, (crater) => (crater.radiusKm += 15));
    expect(rejected).toEqual([`control ${truth.id}`]);
    expect(heightSigmas).toBeLessThan(2.5);
  });

  test("a wrong place among only ten craters is the one released", () => {
    const few = campaignOf({ kind: "starless", craters: 10, exposures: 4 }, CONTROL);
    const { rejected, truth } = after(few, (crater) => (crater.latDeg += 0.3));
    expect(rejected).toEqual([`control ${truth.id}`]);
  });

  test("a place 60 km out is solved as if it were right and free, through a lens that distorts", () => {
    const bent = structuredClone(starless) as any;
    bent.settings.instrument.distortion = "cubic";
    for (const { lunarPlate } of bent.exposures) {
      const [x0, y0] = [lunarPlate.craters.xMm[0], lunarPlate.craters.yMm[0]];
      warpPlate(lunarPlate, (x, y) => [x + 2e-4 * (x - x0) * (y - y0), y + 2e-4 * (y - y0) ** 2]);
    }
    const [wrong, free] = [after(bent, (one) => (one.latDeg += 2)), after(bent, (one) => (one.sigmaKm = Infinity))];
    expect(wrong.rejected).toEqual([`control ${wrong.truth.id}`]);
    for (const axis of ["xi_km", "eta_km", "zeta_km"])
      expect(Math.abs(wrong.row[axis] - free.row[axis])).toBeLessThan(0.1);
  });

  test("one bad measurement is not laid at the list's door", () => {
    const { rejected, truth } = after(starless, (_, { exposures }, index) => {
      const { craterIndex, xMm } = exposures[1].lunarPlate.craters;
      xMm[craterIndex.indexOf(index)] += 0.2;
    });
    expect(rejected).toEqual([`crater ${truth.id}`]);
  });

  test("a wrong place that is seen once is unsolved and listed", () => {
    const { row, listed, about, truth } = after(starless, (crater, { exposures }, index) => {
      crater.lonDeg += 0.3;
      crater.latDeg -= 0.3;
      for (const { lunarPlate } of exposures.slice(1)) filterCraters(lunarPlate, (other) => other !== index);
    });
    expect(row.height_km).toBeNull();
    expect(listed).toMatchObject([{ id: truth.id, n_exposures: 1, released: false }]);
    expect(about("list-disagreement")).toMatchObject([{ source: { line: truth.source.line } }]);
  });

  test("a released crater that has no parallax is unsolved", () => {
    const { row, about } = after(starless, (crater, campaign) => {
      crater.latDeg += 0.3;
      campaign.exposures = [0, 1, 2].map((n) => {
        const copy = { ...structuredClone(campaign.exposures[0]), id: `E${n}` };
        warpPlate(copy.lunarPlate, (x, y) => [x + 0.01 * n * y, y - 0.01 * n * x]);
        return copy;
      });
    });
    expect(row.status).toBe("seen at one libration only");
    expect(about("control")[0].message).toMatch(/unsolved/);
  });

  test("without the search for blunders nothing is released, but the place is listed", () => {
    const { rejected, listed, truth } = after(starless, (crater, { settings }) => {
      crater.latDeg += 0.15;
      settings.blunders.detect = false;
    });
    expect(rejected).toEqual([]);
    expect(listed).toMatchObject([{ id: truth.id, released: false }]);
  });

  test("sigma_km takes the place of control's sigma, and `free` takes three degrees of freedom", () => {
    const plain = after(starless, () => {});
    const [loose, free] = [10, Infinity].map((sigmaKm) =>
      after(starless, (crater) => Object.assign(crater, { sigmaKm, latDeg: crater.latDeg + 0.3 })),
    );
    for (const { rejected, heightSigmas } of [loose, free]) {
      expect(rejected).toEqual([]);
      expect(heightSigmas).toBeLessThan(2.5);
    }
    expect([loose, free].map(({ summary }) => plain.summary.degrees_of_freedom! - summary.degrees_of_freedom!)).toEqual(
      [0, 3],
    );

    const byRow = after(starless, (_, { craters }) => craters.forEach((crater: any) => (crater.sigmaKm = 0.1)));
    expect(byRow.row).toEqual(plain.row);
  });

  test("a place typed to 0.1° is allowed its rounding, with a notice", () => {
    const { rejected, about, heightSigmas, truth } = after(starless, (crater, campaign) => {
      [crater.lonDeg, crater.latDeg] = [crater.lonDeg + 0.05, crater.latDeg + 0.05];
      campaign.craterRows.get(crater.id).stepDeg = 0.1;
    });
    expect(rejected).toEqual([]);
    expect(heightSigmas).toBeLessThan(2.5);
    // 3.03 km / √12
    expect(about("rounded-place")).toMatchObject([
      { message: expect.stringMatching(/0\.88 km/), source: { line: truth.source.line } },
    ]);
  });
});

describe("without control", () => {
  const tied = campaignOf({ craters: 30, exposures: 10, calibrations: 1 }, null);
  const moved = (crater: any) => (crater.latDeg += 0.2);

  test("a list is only a start, unless a row has sigma_km, which holds nothing", () => {
    const plain = after(tied, moved);
    const { listed, row, about, truth } = after(tied, (crater) => moved(Object.assign(crater, { sigmaKm: 0.3 })));
    expect(plain.listed).toEqual([]);
    expect(row).toEqual(plain.row);
    expect(about("crater-sigma")).toHaveLength(1);
    expect(listed).toMatchObject([{ id: truth.id, quantity: "place", released: false }]);
    expect(listed[0].difference_km / (0.2 * KM_PER_DEG)).toBeCloseTo(1, 0.5);
  });

  test("rims are tried against the listed places and diameters", () => {
    const { listed, truth } = after(tied, (crater, { exposures, craters }) => {
      for (const { lunarPlate } of exposures) {
        const { craterIndex } = lunarPlate.craters;
        Object.assign(lunarPlate.craters, {
          method: new Uint8Array(craterIndex.length).fill(2),
          diameterKm: Float64Array.from(craterIndex, (index: number) => craters[index].diameterKm),
          sigmaDiameterKm: new Float64Array(craterIndex.length).fill(0.1),
        });
      }
      moved(crater);
      crater.diameterKm /= 2;
    });
    expect(listed).toMatchObject([
      { id: truth.id, quantity: "place" },
      { id: truth.id, quantity: "diameter", difference_km: expect.closeTo(truth.diameterKm / 2, 6) },
    ]);
  });
});
