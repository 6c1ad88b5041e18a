import { describe, expect, test } from "vitest";
import { trySuspects } from "../../bench/suspects/measure.js";
import { summaryLines } from "../../loaders/cli/reduction-summary.js";
import { NO_SHARED_ERRORS } from "../../loaders/simulate/options.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { mjdOfDate } from "../../loaders/time/instant.js";
import { campaignOf, reduced, truthOf } from "../support/campaigns.js";
import { checked, clockFast, exchangeDayAndMonth, renameCraters, verdictOn } from "./support.js";

const world = loadWorld();
const BLAME = /longitude|latitude|focal|sigma|control|calibration/;

/** The one suspect that is found, within three of its sigmas of the truth. */
function expectOnly({ found }: any, suspect: string, truth: number, mostSigma: number) {
  expect(Object.keys(found).filter((name) => !name.startsWith("whole_"))).toEqual([suspect]);
  expect(found[suspect].sigma).toBeLessThan(mostSigma);
  expect(Math.abs(found[suspect].estimate - truth)).toBeLessThan(3 * found[suspect].sigma);
}

describe("the clock", () => {
  test("4 s fast throughout is found, with its cost, and no other setting is blamed", () => {
    const verdict = verdictOn("exact", clockFast(4));
    expectOnly(verdict, "clock", -4, 0.6);
    expect(verdict.said).toMatch(/^warning: the clock is fast: add -(3\.9|4\.0).*craters 1\.\d km/);
    expect(verdict.said).not.toMatch(BLAME);
    expect(verdict.rows.filter((row) => row.suspect === "clock" && row.exposures === "")).toHaveLength(1);
  });

  test("on one night's exposures it costs many kilometres a second, which is said even if it is right", () => {
    const hours = [17.7, 19, 19.2, 19.9, 20.2, 20.5, 21.5, 23, 23.9];
    const exposures = hours.map((hour) => ({
      scale: "UTC" as const,
      mjd: mjdOfDate(1971, 1, 11),
      seconds: 3600 * hour,
    }));
    const night = () =>
      simulate(world, { kind: "single-frame", craters: 30, exposures, noise: 0, blunderRate: 0 }).campaign;
    const [right, fast] = [0, 3].map((seconds) => verdictOn(night(), clockFast(seconds)));
    const movedKm = Math.hypot(
      ...["xi_km", "eta_km", "zeta_km"].map((axis) => fast.catalogue.at(-1)![axis] - right.catalogue.at(-1)![axis]),
    );
    for (const { said } of [right, fast]) {
      const [, kmPerS] = said.match(/clock.*campaign's craters ([\d.]+) km/)!;
      expect(+kmPerS / (movedKm / 3)).toBeCloseTo(1, 0);
    }
    expect(movedKm).toBeGreaterThan(10);
  });

  test("the summary gives the cost of a second only where sigma.clock_s is left out", () => {
    const summaryWith = (clockS?: number) => {
      const campaign = campaignOf("limb");
      campaign.settings.sigma.clockS = clockS;
      return summaryLines(reduced(campaign).tables).join("\n");
    };
    expect(summaryWith()).toMatch(/each second .* [\d.]+ km \(set sigma.clock_s\)/);
    expect(summaryWith(0.1)).not.toMatch(/second/);
  });

  test("an error that sigma.clock_s allows for is no mistake", () => {
    expect(checked("single", (campaign) => [clockFast(40)(campaign), (campaign.settings.sigma.clockS = 30)])).toBe("");
  });

  test("a run of dates is found with its exposures, even where they are the most", () => {
    const verdict = verdictOn(
      "single",
      clockFast(-6, (date) => date >= "2017"),
    );
    expectOnly(verdict, "clock", 6, 0.7);
    const late = campaignOf("single").exposures.filter(({ timeAsTyped }) => timeAsTyped >= "2017");
    expect(verdict.found.clock.exposures).toBe(late.map(({ id }) => id).join(" "));
  });

  test.each([
    [
      "one night",
      "single",
      clockFast(20, (date) => date === "2020-06-08"),
      /clock on the night of 2020-06-07 is fast: add -(19\.9|20\.0)/,
    ],
    [
      "summer time",
      "single",
      clockFast(3600, (date) => /-0[4-8]-/.test(date)),
      /^error: .*L002 and 14 more is out by -1 h/,
    ],
    ["a day", "single", clockFast(-86400), /^error: the clock is out by \+1 day/],
    [
      "the camera's among plates",
      "mixed",
      clockFast(3600, (_, { kind }) => kind === "photograph"),
      /starless photographs is out by -1 h/,
    ],
    ["an hour, without stars", "starless", clockFast(3600), /^warning: the clock is out by -1 h/],
    ["a real photograph's zone", "photograph", clockFast(-3600), /^warning: the clock is out by \+1 h/],
    ["its local time given as UTC", "photograph", clockFast(-5 * 3600), /the clock is out by \+5 h/],
    ["day and month exchanged", "single", exchangeDayAndMonth, /^error: day and month .* 2015-01-03, not 2015-03-01/],
    ["the same on two plates", "exact", exchangeDayAndMonth, /day and month/],
  ])("check names %s", (_, base, edit, message) => {
    const said = checked(base, edit);
    expect(said).toMatch(message);
    expect(said).not.toMatch(BLAME);
  });

  test("an hour without stars is in the table twice, and control is not blamed", () => {
    const verdict = verdictOn("starless", clockFast(3600));
    expectOnly(verdict, "clock", -3600, 60);
    expect(verdict.found.whole_hours.estimate).toBe(-3600);
    expect(verdict.said).not.toMatch(BLAME);
  });
});

describe("the site", () => {
  test("3 km too far north is found, and the sigmas are not blamed", () => {
    const verdict = verdictOn("exact", ({ settings }) => (settings.site.latitudeDeg += 0.027));
    expectOnly(verdict, "site_north", -3000, 300);
    expect(verdict.said).toMatch(/site.latitude_deg should be about 43\.653/);
    expect(verdict.said).not.toMatch(/sigma|clock|longitude/);
  });

  test("of two sites, the one at fault is named", () => {
    const said = checked("single", ({ settings, exposures }) => {
      settings.sites = new Map([
        ["here", settings.site],
        ["there", { ...settings.site, heightM: settings.site.heightM + 5000 }],
      ]);
      exposures.forEach((exposure, i) => (exposure.site = i % 2 ? "here" : "there"));
    });
    expect(said).toMatch(/^warning: the site's height at there is out: add -[45]\d\d\d m .* sites.there.height_m/);
    expect(said).not.toMatch(/ here|clock/);
  });

  test("where one exposure cannot tell the clock from the longitude, both are named", () => {
    const said = checked("single", (campaign) => {
      campaign.exposures = campaign.exposures.slice(1, 2);
      clockFast(15)(campaign);
    });
    expect(said).toMatch(/clock is fast.*cannot tell.*longitude/);
  });

  test("a crater list that is out as a whole is not taken for the clock or the site", () => {
    const { found } = verdictOn("single", ({ craters }) => craters.forEach((crater) => (crater.lonDeg += 0.4)));
    expect(found).toEqual({});
  });
});

describe("stars, optics, list and sigmas", () => {
  test("places of 2016 declared as 2000 are found, and so is a clock error behind them", () => {
    const { found, said } = verdictOn("exact", (campaign) => {
      for (const star of campaign.stars.values()) {
        star.raDeg += (16 * star.properMotion.raMasYr) / 3.6e6 / Math.cos((star.decDeg * Math.PI) / 180);
        star.decDeg += (16 * star.properMotion.decMasYr) / 3.6e6;
      }
      clockFast(-5)(campaign);
    });
    expect(Object.keys(found)).toEqual(["star_epoch", "clock"]);
    expect(found.star_epoch.estimate).toBeCloseTo(16, 1);
    expect(found.clock.estimate).toBeCloseTo(5, 0);
    expect(said).toMatch(/stars.epoch, which would make it 2016/);
  });

  test.each([
    ["single-frame", 0.1],
    ["starless", 2],
  ] as const)("undeclared distortion is found on %s exposures, with its sign", (kind, distortionPercent) => {
    const shared = { ...NO_SHARED_ERRORS, distortionPercent };
    const { campaign, truth } = simulate(world, {
      kind,
      craters: 150,
      exposures: 12,
      seed: 2,
      noise: 0.3,
      shared,
      declared: false,
    });
    // The simulator states the stretch 1.25° out; the table, at the farthest star or at the limb.
    const farthestDeg = kind === "starless" ? 0.27 : 1.7;
    const { found } = verdictOn(campaign, () => {});
    expect(Object.keys(found)).toEqual(["distortion"]);
    expect(found.distortion.estimate / (truth.shared.distortionPercent * (farthestDeg / 1.25) ** 2)).toBeCloseTo(1, 0);
  });

  test.each([
    [
      "an optical centre of 0, 0",
      "single",
      ({ exposures }) => exposures.forEach((exposure) => (exposure.centreOnPlate = { xMm: 0, yMm: 0 })),
      /^error: the optical centre's x is out: add \+2[23]\d\.\d mm[^\n]*$/,
    ],
    [
      "a west-positive list without stars",
      "starless",
      ({ craters }) => craters.forEach((crater) => (crater.lonDeg *= -1)),
      /^error: .*west-positive: change the sign of lon_deg[^\n]*$/,
    ],
    [
      "a south-positive list",
      "single",
      ({ craters }) => craters.forEach((crater) => (crater.latDeg *= -1)),
      /sign of lat_deg/,
    ],
    [
      "a list of 1950 taken for the ICRS",
      "archive",
      ({ stars }) => stars.forEach((star) => (star.frame = "ICRS")),
      /^error: [^\n]*-50\.0.*stars.frame[^\n]*$/,
    ],
  ])("%s is named, and nothing else", (_, base, edit, message) => expect(verdictOn(base, edit).said).toMatch(message));

  test("sigmas typed in pixels are named first", () => {
    const { said } = verdictOn("single", ({ settings }) =>
      Object.assign(settings.sigma, { starMm: 0.2, craterMm: 0.3 }),
    );
    expect(said).toMatch(/^warning: sigma.star_mm seems to be in the wrong unit.*sigma.crater_mm/);
  });

  test("a list that takes the Moon for a sphere draws no suspect, and the intervals hold the true heights", () => {
    const { found, catalogue } = verdictOn("starless", ({ craters }) =>
      craters.forEach((crater) => (crater.radiusKm = 1737.4)),
    );
    const truth = new Map(truthOf("mixed", "craters.csv").map((row) => [row.id, +row.radius_km]));
    const solved = catalogue.filter((row) => row.solution === "joint" && row.status === "solved");
    const held = solved.filter((row) => Math.abs(row.radius_km! - truth.get(row.id)!) < 1.96 * row.sigma_height_km!);
    expect(found).toEqual({});
    expect(solved.length).toBeGreaterThan(90);
    expect(held.length / solved.length).toBeGreaterThan(0.93);
  });
});

describe("copies and exchanges", () => {
  const copy = (exposure: any, id: string) => ({ ...structuredClone(exposure), id });

  test("an exposure under two ids is refused, unless one is excluded", () => {
    const twice = ({ exposures }) => exposures.push(copy(exposures[3], "X"));
    expect(verdictOn("single", twice).said).toMatch(/^error: one exposure is a copy.*X of L004/);
    const excluded = (campaign) => [
      twice(campaign),
      (campaign.settings.blunders.exclude = [{ kind: "exposure", exposure: "X" }]),
    ];
    expect(checked("single", excluded)).toBe("");
  });

  test("so is a copy that was moved and rounded", () => {
    const said = checked("starless", ({ exposures }) => {
      const moved = copy(exposures[0], "X");
      for (const axis of ["xMm", "yMm"])
        moved.lunarPlate.craters[axis] = moved.lunarPlate.craters[axis].map((mm) => +(mm + 5).toFixed(3));
      exposures.push(moved);
    });
    expect(said).toMatch(/^error: .*X of L002/);
  });

  test.each([
    ["on every exposure", (_: number, copied: number) => [0, copied]],
    ["by turns", (exposure: number, copied: number) => [exposure % 2 ? 0 : copied]],
  ])("one crater under two ids %s draws a warning", (_, idsOn) => {
    const { said } = verdictOn("single", ({ craters, exposures }) => {
      const copied = craters.push({ ...craters[0], id: "X1", name: null }) - 1;
      exposures.forEach(({ starPlate }, i) =>
        renameCraters(starPlate, (crater) => (crater === 0 ? idsOn(i, copied) : [crater])),
      );
    });
    expect(said).toMatch(/^warning: craters \d+ \(.*\) and X1 .* two ids/);
  });

  test("two neighbours exchanged throughout are both named", () => {
    const said = checked("exact", ({ craters, exposures }) => {
      const [a, b] = ["7939", "7941"].map((id) => craters.findIndex((crater) => crater.id === id));
      for (const { lunarPlate } of exposures)
        renameCraters(lunarPlate, (crater) => [crater === a ? b : crater === b ? a : crater]);
    });
    expect(said).toMatch(/^warning: craters 7939 \(Brenner N\) and 7941 \(Brenner Q\) seem to be exchanged[^\n]*$/);
  });
});

describe("sound campaigns", () => {
  test.each(["exact", "archive", "single", "mixed", "limb", "noisy", "photograph"])(
    "%s draws no suspect from check",
    (name) => expect(checked(name, () => {})).not.toMatch(/clock|site|epoch|distortion|centre|exchanged|two ids/),
  );

  test("nor do simulated ones with blunders, though every suspect is tried", () => {
    const verdicts = trySuspects(world, 8, { craters: 25, exposures: 15, blunderRate: 0.01 });
    expect(verdicts.flatMap(({ alarms }) => alarms)).toEqual([]);
    expect(verdicts[0].rows.map(({ suspect }) => suspect)).toEqual(
      expect.arrayContaining([
        "clock",
        "site_east",
        "site_north",
        "site_height",
        "star_epoch",
        "distortion",
        "centre_x",
        "whole_hours",
        "day_month",
      ]),
    );
  });
});
