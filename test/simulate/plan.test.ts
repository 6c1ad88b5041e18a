import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { describe, expect, test } from "vitest";
import { measurePlans } from "../../bench/plan/measure.js";
import { readCampaign } from "../../loaders/campaign/read.js";
import { mean, median } from "../../loaders/maths/averages.js";
import { reduce } from "../../loaders/reduce.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { calendarOf } from "../../loaders/simulate/calendar.js";
import { isEclipsed } from "../../loaders/simulate/eclipse.js";
import { DEFAULT_LIMITS } from "../../loaders/simulate/limits.js";
import { opportunitiesIn, opportunityAt } from "../../loaders/simulate/observable.js";
import { DEFAULT_OPTIONS, NO_SHARED_ERRORS } from "../../loaders/simulate/options.js";
import { planExposures } from "../../loaders/simulate/plan.js";
import { planningTables } from "../../loaders/simulate/planning-tables.js";
import { freshProgramme, programmeOf } from "../../loaders/simulate/programme.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { mjdOfDate, shifted } from "../../loaders/time/instant.js";
import { scratchFolders, selenet } from "../support/cli.js";
import { campaignPath } from "../support/paths.js";

const world = loadWorld();
const observatory = { ...world, site: DEFAULT_OPTIONS.site };
const scratch = scratchFolders();
const days = (year: number, count: number) => ({ firstMjd: mjdOfDate(year, 1, 1), lastMjd: mjdOfDate(year, 1, count) });
const request = { period: days(2010, 60), limits: DEFAULT_LIMITS, count: 6, perNight: 1 };

describe("planning", () => {
  test("20 planned exposures give smaller height errors than 20 random observable ones", () => {
    const trials = measurePlans(world, { years: [2003, 2012], seeds: 25, craters: 60 });
    const [planned, random] = (["planned", "random"] as const).map((key) =>
      mean(trials.map((trial) => trial[key].errorKm)),
    );
    expect(planned / random).toBeLessThan(0.85);
    for (const trial of trials) expect(trial.planned.sigmaKm).toBeLessThan(trial.random.sigmaKm);
  });

  test.each(["two-plate", "mixed", "starless"] as const)(
    "the forecast for a %s campaign is within 10 % of its joint sigmas",
    (kind) => {
      const { campaign } = simulate(world, { kind, craters: 600, exposures: 24 });
      const { exposures, catalogue } = reduce(campaign, world.almanac).tables;
      const sigmaKm = median(
        rowsOf(catalogue).flatMap((row) => (row.solution === "joint" ? (row.sigma_height_km ?? []) : [])),
      );
      const plan = planExposures(observatory, programmeOf(campaign, observatory, { exposures }), {
        ...request,
        count: 1,
      });
      expect(Math.abs(plan.medianSigmaHeightKm / sigmaKm - 1)).toBeLessThan(0.1);
    },
  );

  test("after many exposures at one libration, the next is far from it", () => {
    const fresh = freshProgramme(world.gazetteer);
    const { view } = opportunitiesIn(observatory, request.period, DEFAULT_LIMITS, 3600)[0];
    const past = Array(10).fill({ view, starCount: 15, craterIndex: Int32Array.from(fresh.craters.keys()) });
    const [next] = planExposures(observatory, { ...fresh, past }, request).moments;
    const { towardsObserver } = opportunityAt(observatory, next, DEFAULT_LIMITS)!.view;
    expect(Math.hypot(...towardsObserver.map((value, k) => value - view.towardsObserver[k]))).toBeGreaterThan(0.15);
  });

  test("the forecast allows for a clock and a site that all exposures share", () => {
    const shared = { ...NO_SHARED_ERRORS, clockS: 5, siteM: 500 };
    const [without, withErrors] = [NO_SHARED_ERRORS, shared].map((errors) => {
      const { campaign } = simulate(world, { craters: 60, exposures: 16, shared: errors });
      const { tables } = reduce(campaign, world.almanac);
      const programme = programmeOf(campaign, observatory, { exposures: tables.exposures });
      const forecastKm = planExposures(observatory, programme, {
        ...request,
        period: days(2010, 1),
      }).medianSigmaHeightKm;
      expect(forecastKm / programmeOf(campaign, observatory, tables).reachedKm!).toBeCloseTo(1, 1);
      return forecastKm;
    });
    expect(withErrors).toBeGreaterThan(1.15 * without);
  });

  test("several sites with cameras known only in pixels each get moments", () => {
    const { campaign }: any = simulate(world, { kind: "single-frame", craters: 30, exposures: 8 });
    const away = { name: "away", longitudeDeg: -70, latitudeDeg: 35, heightM: 0 };
    campaign.settings.instrument = { focalLengthMm: 0, wavelengthUm: 0.55, pixelMm: 0.005, pixelIsNominal: true };
    const programme = programmeOf(campaign, observatory, reduce(campaign, world.almanac).tables);
    const { rows } = planExposures(observatory, programme, { ...request, count: 12, sites: [observatory.site, away] });
    expect(programme.precision.craterArcsec).toBeCloseTo((0.005 / 8000) * 206265, 3);
    expect(new Set(rows.map(({ site }) => site))).toEqual(new Set(["Zelenchuk", "away"]));
  });

  test("an eclipse is left out, from the penumbra's first contact to its last", () => {
    // NASA's eclipse predictions (Espenak): on 2019-01-21, P1 is at 02:36:30 UT and P4 at 07:48:00.
    const mjd = mjdOfDate(2019, 1, 21);
    const eclipsed = [2.57, 2.66, 7.77, 7.86].map((hour) =>
      isEclipsed(world.almanac.ephemeris, { scale: "TDB", mjd, seconds: 3600 * hour + 69 }),
    );
    expect(eclipsed).toEqual([false, true, true, false]);
    const site = { name: "Georgia", longitudeDeg: -83.65, latitudeDeg: 32.52, heightM: 107 };
    const night = { ...request, period: { firstMjd: mjd, lastMjd: mjd }, count: 48, perNight: 48 };
    const { moments, eclipses } = planExposures({ ...observatory, site }, freshProgramme(world.gazetteer), night);
    expect(eclipses).toEqual(["2019-01-21"]);
    expect(moments.length).toBeGreaterThan(0);
    expect(moments.filter(({ seconds }) => seconds > 2.6 * 3600 && seconds < 7.8 * 3600)).toEqual([]);
  });

  test("the search skips no observable moment", () => {
    const period = days(2010, 31);
    const every = Array.from({ length: 31 * 48 }, (_, i) =>
      shifted({ scale: "UTC", mjd: period.firstMjd, seconds: 0 }, 1800 * i, "UTC"),
    );
    const expected = every.filter((utc) => opportunityAt(observatory, utc, DEFAULT_LIMITS));
    expect(expected.length).toBeGreaterThan(100);
    expect(opportunitiesIn(observatory, period, DEFAULT_LIMITS, 1800).map(({ utc }) => utc)).toEqual(expected);
  });

  test("altitudes are Astropy's", () => {
    // t = Time("2010-01-27T18:00"); site = EarthLocation(41.4417, 43.6533, 2030)
    // get_body(body, t, site).transform_to(AltAz(obstime=t, location=site)).alt.deg
    const seen = opportunityAt(
      observatory,
      { scale: "UTC", mjd: mjdOfDate(2010, 1, 27), seconds: 18 * 3600 },
      DEFAULT_LIMITS,
    )!;
    expect(seen.moonAltitudeDeg).toBeCloseTo(67.699, 1);
    expect(seen.sunAltitudeDeg).toBeCloseTo(-39.974, 1);
  });

  test("one photograph gets a year's reach and a plan for the year after the release", () => {
    const campaign = readCampaign(campaignPath("photograph"));
    const { reachable, plan } = planningTables(campaign, world.almanac, reduce(campaign, world.almanac));
    const dates = Array.from(reachable.columns.tt_mjd);
    expect(dates.at(-1)! - dates[0]).toBeGreaterThan(330);
    const rows = rowsOf(plan);
    expect(rows).toHaveLength(20);
    for (const { utc, gain_percent } of rows)
      expect(utc > "2026-12-01" && utc < "2027-12-01" && gain_percent > 0).toBe(true);
    expect(new Set(rows.map(({ tt_mjd }) => Math.floor(tt_mjd - 74.65 / 360 - 0.5))).size).toBe(20);
  });

  test("a plan stops where the ephemeris does", () => {
    const { campaign } = simulate(world, { period: days(2059, 340), craters: 15, exposures: 8 });
    const rows = rowsOf(planningTables(campaign, world.almanac, reduce(campaign, world.almanac)).plan);
    expect(rows.length).toBeGreaterThan(0);
    for (const { utc } of rows) expect(utc < "2060-01-30").toBe(true);
  });

  test("the calendar folds long lines between characters and keeps a site's name as text", () => {
    const { rows } = planExposures(observatory, freshProgramme(world.gazetteer), request);
    const name = `${"Зеленчук".repeat(12)}, A;B\\\nEND:VEVENT`;
    const text = calendarOf(rows, [{ ...observatory.site, name }], new Date("2009-12-01T10:00:00.5Z"));
    for (const line of text.split("\r\n")) expect(Buffer.byteLength(line)).toBeLessThanOrEqual(75);
    const lines = text.replaceAll("\r\n ", "").split("\r\n");
    expect(lines.filter((line) => line === "END:VEVENT")).toHaveLength(6);
    expect(lines).toContain(`LOCATION:${"Зеленчук".repeat(12)}\\, A\\;B\\\\\\nEND:VEVENT`);
    expect(lines).toContain("DTSTAMP:20091201T100000Z");
    expect(lines).toContain(`DTSTART:${rows[0].utc.replace(/[-:]/g, "")}`);
  });
});

describe("selenet plan", () => {
  const winter = ["--from", "2027-06", "--to", "2027-07"];
  const tololo = ["plan", "--site=-70.8,-30.2,2207", ...winter];

  test("prints a table, and writes CSV and a calendar within the limits given", () => {
    const folder = scratch();
    const { stdout } = selenet(
      [...tololo, "--count", "5", "--min-altitude", "60", "--csv", "p.csv", "--ics", "p.ics"],
      folder,
    );
    const rows = csvParse(readFileSync(join(folder, "p.csv"), "utf8"));
    expect(rows.map(({ rank }) => rank)).toEqual(["1", "2", "3", "4", "5"]);
    for (const row of rows) expect(Number(row.moon_altitude_deg)).toBeGreaterThanOrEqual(60);
    expect(stdout).toContain(rows[0].utc.slice(0, 16).replace("T", " "));
    expect(readFileSync(join(folder, "p.ics"), "utf8").match(/BEGIN:VEVENT/g)).toHaveLength(5);
  });

  test("takes the site and the work so far from a campaign", () => {
    expect(selenet(["plan", campaignPath("single"), ...winter]).stdout).toMatch(
      /Cerro Tololo.*\nAfter \d+ simulated exposures/,
    );
  });

  test("does not write over another file", () => {
    const file = join(scratch(), "craters.csv");
    writeFileSync(file, "mine");
    expect(selenet([...tololo, "--csv", file]).status).toBe(1);
    expect(readFileSync(file, "utf8")).toBe("mine");
  });

  test("says when there is no site, or nothing to see", () => {
    expect(selenet(["plan"]).status).toBe(2);
    expect(selenet(["plan", "--site=15,78,0", ...winter])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("No moment"),
    });
  });
});
