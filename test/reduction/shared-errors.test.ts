import { describe, expect, test } from "vitest";
import { readCampaign, rowsOf } from "../../loaders/index.js";
import { mean, median } from "../../loaders/maths/averages.js";
import { RAD_PER_DEG } from "../../loaders/maths/units.js";
import { fromSpherical } from "../../loaders/maths/vector.js";
import { gridHeightKm } from "../../loaders/reference/elevation-grid.js";
import { shippedTerrain } from "../../loaders/reference/terrain.js";
import { errorsM, reduced, rms, truthOf } from "../support/campaigns.js";
import { describeWithPublic, publicPath } from "../support/paths.js";
import { misreadClock, reducedAfter } from "./edits.js";

const joint = (catalogue: any[]) =>
  catalogue.filter(({ solution, status }) => solution === "joint" && status === "solved");

/** Each joint coordinate's error against the truth, in its own sigmas. */
function standardErrors(catalogue: any[], name: string) {
  const truth = new Map(truthOf(name, "craters.csv").map((row) => [row.id, row]));
  return joint(catalogue).flatMap((row) =>
    ["xi", "eta", "zeta"].map(
      (axis) => (row[`${axis}_km`] - truth.get(row.id)[`${axis}_km`]) / row[`sigma_${axis}_km`],
    ),
  );
}

describe("a clock that is 4 s fast throughout", () => {
  const fast = (clockS?: number) =>
    reducedAfter("exact", (_, { settings, exposures }) => {
      settings.sigma.clockS = clockS;
      for (const exposure of exposures) misreadClock(exposure, 4);
    });

  test("moves the craters as far as clock_km_per_s says, far outside their intervals", () => {
    const { catalogue, summary } = fast();
    expect(
      Math.hypot(...errorsM(catalogue, "joint", truthOf("exact", "craters.csv"))) / 4000 / summary.clock_km_per_s!,
    ).toBeCloseTo(1, 1);
    expect(rms(standardErrors(catalogue, "exact"))).toBeGreaterThan(5);
  });

  test("stays inside them with sigma.clock_s, which the budget names", () => {
    const { catalogue, exposures, tables } = fast(4);
    expect(Math.max(...standardErrors(catalogue, "exact").map(Math.abs))).toBeLessThan(1.96);
    expect(Math.abs(exposures.at(-1)!.time_offset_s! + 4)).toBeLessThan(exposures.at(-1)!.sigma_time_offset_s!);
    expect(rowsOf(tables.error_budget).map(({ source }) => source)).toContain("clock");
  });
});

test("a site 3 km too far north stays inside the intervals with sigma.site_m", () => {
  const { catalogue, rejected } = reducedAfter("single", (_, { settings }) => {
    settings.site.latitudeDeg += 3 / 111;
    settings.sigma.siteM = 3000;
  });
  expect(rejected).toEqual([]);
  expect(Math.max(...standardErrors(catalogue, "single").map(Math.abs))).toBeLessThan(1.96);
});

test.each([
  ["moon", 20],
  ["photograph", 900],
])("time_sigma_s lets the solution correct the time of a %s exposure by %i s", (kind, seconds) => {
  let late = "";
  const { catalogue, exposures, rejected } = reducedAfter("mixed", (_, campaign) => {
    const exposure = campaign.exposures.find((one: any) => one.kind === kind);
    misreadClock(exposure, seconds);
    [exposure.timeSigmaS, late] = [5 * seconds, exposure.id];
  });
  expect(rejected).toEqual([]);
  expect(exposures.find(({ exposure }) => exposure === late)!.time_offset_s! / seconds).toBeCloseTo(-1, 1);
  expect(Math.max(...errorsM(catalogue, "joint", truthOf("mixed", "craters.csv")))).toBeLessThan(10);
});

test("a measurement's own sigma weighs it, so that a poor crater or star is neither followed nor rejected", () => {
  const { catalogue, rejected } = reducedAfter("single", (_, { exposures }) => {
    for (const {
      starPlate: { craters, stars },
    } of exposures.slice(0, 5)) {
      craters.sigmaMm = new Float64Array(craters.xMm.length).fill(3, 0, 1);
      craters.xMm[0] += 0.1;
      Object.assign(stars[0], { xMm: stars[0].xMm + 0.1, sigmaMm: 3 });
    }
  });
  expect(rejected).toEqual([]);
  expect(Math.max(...errorsM(catalogue, "joint", truthOf("single", "craters.csv")))).toBeLessThan(2);
});

test("an exposure is reduced from its own site and instrument", () => {
  const { catalogue, exposures } = reducedAfter("single", (_, { settings, exposures }) => {
    settings.sites = new Map([
      ["far", { ...settings.site, longitudeDeg: 0 }],
      ["near", settings.site],
    ]);
    settings.instruments = new Map([
      ["blue", { ...settings.instrument, wavelengthUm: 0.3 }],
      ["own", settings.instrument],
    ]);
    [settings.site, settings.instrument] = [settings.sites.get("far"), settings.instruments.get("blue")];
    for (const exposure of exposures) Object.assign(exposure, { site: "near", instrument: "own" });
  });
  expect(Math.max(...errorsM(catalogue, "joint", truthOf("single", "craters.csv")))).toBeLessThan(0.1);
  expect(exposures[0]).toMatchObject({ site: "near", instrument: "own" });
});

test("starless photographs cannot tell the Moon's level, and their intervals say so", () => {
  const { catalogue } = reducedAfter("mixed", (_, campaign) => {
    campaign.exposures = campaign.exposures.filter(({ kind }: any) => kind === "photograph");
    campaign.settings.control = { sigmaPositionKm: 0.3, sigmaHeightKm: 2 };
    const truth = new Map(truthOf("mixed", "craters.csv").map((row) => [row.id, row]));
    for (const crater of campaign.craters)
      Object.assign(crater, { lonDeg: +truth.get(crater.id).lon_deg, latDeg: +truth.get(crater.id).lat_deg });
  });
  const truthKm = new Map(
    truthOf("mixed", "craters.csv").map((row) => [row.id, Math.hypot(row.xi_km, row.eta_km, row.zeta_km)]),
  );
  const errorsKm = joint(catalogue).map((row) => row.radius_km - truthKm.get(row.id)!);
  expect(mean(errorsKm)).toBeGreaterThan(1);
  joint(catalogue).forEach((row, i) => expect(Math.abs(errorsKm[i])).toBeLessThan(1.96 * row.sigma_height_km));
});

describeWithPublic("the eclipse of 2019 from seven real sites", () => {
  test("gives ten craters or more, a median of under 2.5 km on the sky from their places on the terrain", () => {
    const rows = joint(reduced(readCampaign(publicPath("eclipse-2019-tables"))).catalogue);
    const pointOf = (lonDeg: number, latDeg: number, radiusKm: number) =>
      fromSpherical(lonDeg * RAD_PER_DEG, latDeg * RAD_PER_DEG, radiusKm);
    const apartKm = rows.map(({ lon_deg, lat_deg, radius_km, approximate_lon_deg: lon, approximate_lat_deg: lat }) => {
      const [ours, listed] = [
        pointOf(lon_deg, lat_deg, radius_km),
        pointOf(lon, lat, 1737.4 + gridHeightKm(shippedTerrain(8), lon, lat)),
      ];
      return Math.hypot(ours[1] - listed[1], ours[2] - listed[2]);
    });
    expect(rows.length).toBeGreaterThanOrEqual(10);
    expect(median(apartKm)).toBeLessThan(2.5);
  });
});
