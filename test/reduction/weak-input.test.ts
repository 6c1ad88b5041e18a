import { expect, test } from "vitest";
import { checkAgainstSky, InputError } from "../../loaders/index.js";
import { parquetOf } from "../publish/sample.js";
import { almanac, campaignOf, errorsM, reduced, truthOf } from "../support/campaigns.js";
import { filterCraters, misreadClock, reducedAfter } from "./edits.js";

/** The writer refuses NaN, infinities and misplaced nulls. */
const expectWritable = ({ tables }: any) =>
  Object.values<any>(tables).forEach((table) => expect(parquetOf(table).length).toBeGreaterThan(0));

test.each([
  ["two stars", (exposure) => exposure.starPlate.stars.splice(2), /too few stars \(2/],
  ["no stars", (exposure) => exposure.starPlate.stars.splice(0), /too few stars \(0/],
  ["collinear stars", (exposure) => exposure.starPlate.stars.forEach((star) => (star.yMm = 2 * star.xMm)), /collinear/],
  [
    "stars all in one place",
    (exposure) => exposure.starPlate.stars.forEach((star) => (star.xMm = star.yMm = 7)),
    /collinear/,
  ],
  [
    "stars all misnamed",
    (exposure) => exposure.starPlate.stars.forEach((star, i) => (star.xMm = 100 + ((i * i * 37) % 211))),
    /disagree|wrongly identified/,
  ],
  ["two marks", (exposure) => exposure.starPlate.marks.splice(2), /too few marks/],
  [
    "no usable flash",
    (exposure) => (exposure.lunarPlate.marks = exposure.lunarPlate.marks.filter(({ id }) => id < "7")),
    /no usable flash/,
  ],
  [
    "the Moon below the horizon",
    (exposure) => misreadClock(exposure, 14 * 86400),
    /below the horizon.*time.*longitude/,
  ],
])("an exposure with %s is left out, saying why, and the rest is reduced", (_, spoil, reason) => {
  const result = reducedAfter("exact", (on) => spoil(on("L005")));
  expect(result.rejected).toEqual(["L005 exposure"]);
  expect(result.exposures.find((row) => row.exposure === "L005")!.status).toMatch(reason);
  expect(result.problems).toMatchObject([
    { severity: "warning", source: { file: "exposures.csv", line: 8 }, message: expect.stringMatching(reason) },
  ]);
  expect(Math.max(...errorsM(result.catalogue, "joint", truthOf("exact", "craters.csv")))).toBeLessThan(0.1);
  expectWritable(result);
});

test("a calibration that is left out takes its exposures with it", () => {
  const result = reducedAfter("exact", (on) => on("K2").lunarPlate.stars.splice(2));
  const dependent = result.exposures.filter((row) => row.calibration === "K2");
  expect(new Set(dependent.map((row) => row.status))).toEqual(new Set(["its calibration, K2, is left out"]));
  expect(result.rejections).toHaveLength(dependent.length + 1);
  expectWritable(result);
});

test("a crater seen never, once, or twice at one libration has a status and no coordinates", () => {
  const result = reducedAfter("single", (on, campaign) => {
    const [, never, once, twice] = [null, ...on("L001").starPlate.craters.craterIndex];
    campaign.probes = [never, once, twice].map((crater) => campaign.craters[crater].id);
    for (const { id, starPlate } of campaign.exposures)
      filterCraters(
        starPlate,
        (crater) => crater !== never && (id === "L001" || (crater !== once && crater !== twice)),
      );
    const again = { ...structuredClone(on("L001")), id: "L999" };
    filterCraters(again.starPlate, (crater) => crater !== once);
    // Turned half round, so that it is no copy.
    for (const point of [...again.starPlate.stars, again.centreOnPlate])
      [point.xMm, point.yMm] = [-point.xMm, -point.yMm];
    for (const axis of ["xMm", "yMm"]) again.starPlate.craters[axis] = again.starPlate.craters[axis].map((mm) => -mm);
    campaign.exposures.push(again);
  });
  for (const solution of ["independent", "joint"]) {
    const rows = result.catalogue.filter((row) => row.solution === solution && row.status !== "solved");
    expect(rows.map((row) => [row.id, row.status, row.xi_km, row.sigma_height_km])).toEqual(
      ["not measured", "seen once", "seen at one libration only"].map((status, i) => [
        result.campaign.probes[i],
        status,
        null,
        null,
      ]),
    );
  }
  expectWritable(result);
});

test("a crater solved from two views is named as unchecked", () => {
  const { problems, campaign } = reducedAfter("exact", (_, { exposures }) => {
    const seen = exposures.filter(({ lunarPlate }) => lunarPlate.craters.craterIndex[0] === 0);
    for (const { lunarPlate } of seen.slice(2)) filterCraters(lunarPlate, (crater) => crater !== 0);
  });
  expect(problems).toMatchObject([
    { topic: "unchecked", message: expect.stringMatching(`two views.*: ${campaign.craters[0].id}$`) },
  ]);
});

test("a photograph with neither stars nor control solves nothing, and says what is needed", () => {
  const result = reducedAfter("photograph", (_, { settings }) => (settings.control = null));
  expect([result.summary.n_solved_joint, result.summary.chi_square]).toEqual([0, null]);
  expect(result.problems.map(({ message }) => message).join()).toMatch(/no crater is solved.*control/);
  expectWritable(result);
});

test("a campaign whose every exposure is left out is refused, with the first fault", () => {
  expect(() => reducedAfter("exact", (on) => ["K1", "K2"].forEach((id) => on(id).starPlate.stars.splice(2)))).toThrow(
    /^exposures.csv:2: every exposure of the Moon is left out.*K1.*too few stars/,
  );
});

test("a campaign of calibrations alone still gives whole tables", () => {
  const result = reducedAfter("exact", (_, { exposures }) => exposures.splice(2));
  expect([result.summary.n_solved_joint, result.tables.residuals.length]).toEqual([0, 0]);
  expectWritable(result);
});

test("a longitude out by a few minutes of arc is doubted, and no calibration is blamed", () => {
  const { problems } = reducedAfter("exact", (_, { settings }) => (settings.site.longitudeDeg = 41.263));
  const topics = problems.map(({ topic }) => topic);
  expect(topics.slice(0, 2)).toEqual(["longitude-or-time", "network-shift"]);
  expect(topics).not.toContain("calibration");
});

test("a ΔT far from the table's is doubted, and one near it is not", () => {
  const said = (deltaTS: number) => {
    const campaign = campaignOf("exact");
    campaign.exposures[2].deltaTS = deltaTS;
    return checkAgainstSky(campaign, almanac).filter(({ topic }) => topic === "delta-t");
  };
  // The Astronomical Almanac gives 40.18 s for 1970.0.
  expect(said(40.18)).toEqual([]);
  expect(said(1.1)).toMatchObject([{ source: { line: 4 }, message: expect.stringMatching(/40\.2 s.*clock_corr/) }]);
});

test("without centres the reduction goes on, with a notice", () => {
  const { problems, catalogue } = reducedAfter("single", (_, { exposures }) =>
    exposures.forEach((exposure) => (exposure.centreOnSky = null)),
  );
  expect(problems).toMatchObject([{ severity: "notice", topic: "plate-centre" }]);
  expect(Math.max(...errorsM(catalogue, "joint", truthOf("single", "craters.csv")))).toBeLessThan(0.1);
  const blind = reducedAfter("exact", (_, { exposures }) =>
    exposures.forEach((exposure) => (exposure.centreOnPlate = null)),
  );
  expect(blind.problems[0].message).toMatch(/stars' mean measured place/);
  expect(blind.summary.n_solved_joint).toBe(150);
});

test("a star with no proper motion is weighted down and does little harm", () => {
  const edit = (properMotion: any) =>
    reducedAfter("exact", (on, { stars, settings }) => {
      settings.blunders.detect = false;
      const fastest = on("L001")
        .starPlate.stars.map(({ id }) => stars.get(id))
        .sort((a, b) => Math.abs(b.properMotion.decMasYr) - Math.abs(a.properMotion.decMasYr))[0];
      fastest.properMotion = properMotion;
    });
  const [blank, zero] = [null, { raMasYr: 0, decMasYr: 0 }].map(
    (motion) => errorsM(edit(motion).catalogue, "independent", truthOf("exact", "craters.csv"))[1],
  );
  expect(blank).toBeLessThan(zero / 10);
});

test.each([
  [
    "a longitude of the wrong sign",
    "exact",
    ({ settings }) => (settings.site.longitudeDeg *= -1),
    /longitude has the wrong sign/,
  ],
  [
    "a longitude of the wrong sign on a photograph",
    "photograph",
    ({ settings }) => (settings.site.longitudeDeg *= -1),
    /longitude has the wrong sign/,
  ],
  [
    "a longitude out by two degrees",
    "single",
    ({ settings }) => (settings.site.longitudeDeg += 2),
    /longitude_deg should be about -70.8/,
  ],
  [
    "local time",
    "exact",
    ({ exposures }) => exposures.forEach((exposure) => misreadClock(exposure, 3 * 3600)),
    /clock is out by -3 h/,
  ],
  [
    "summer time",
    "single",
    ({ exposures }) => exposures.forEach((exposure) => misreadClock(exposure, 3600)),
    /clock is out by -1 h/,
  ],
  ["hours read as degrees", "exact", ({ stars }) => stars.forEach((star) => (star.raDeg /= 15)), /hours/],
  [
    "a wrong focal length",
    "exact",
    ({ settings }) => (settings.instrument.focalLengthMm = 800),
    /focal_length_mm is 800, but .* (799|800)\d\.\d mm/,
  ],
  [
    "a date outside the ephemeris",
    "single",
    ({ exposures }) => misreadClock(exposures[2], 4e9),
    /exposures.csv:4: .*L003.*outside the ephemeris DE405: expected 1959/,
  ],
])("%s stops the reduction, and the check names it", (_, name, spoil, message) => {
  const campaign = campaignOf(name);
  spoil(campaign);
  expect(() => reduced(campaign)).toThrow(InputError);
  expect(() => reduced(campaign)).toThrow(message);
  expect(checkAgainstSky(campaign, almanac).filter(({ severity }) => severity === "error")).toHaveLength(1);
});

test("a clock error shared by every exposure leaves no residual, so the crater list has to show it", () => {
  const { rejections, problems } = reducedAfter("exact", (_, { exposures }) =>
    exposures.forEach((exposure) => misreadClock(exposure, 10)),
  );
  expect(rejections).toEqual([]);
  expect(problems.map(({ topic }) => topic)).toContain("network-shift");
});

test("beyond the Earth-orientation table the reduction goes on, and the warning gives metres and the file to supply", () => {
  const [shipped] = almanac.earthOrientation;
  const early = { ...shipped, mjd: Array.from(shipped.mjd).slice(0, 1000) };
  const [warning] = checkAgainstSky(campaignOf("single"), { ...almanac, earthOrientation: [early] });
  expect(warning).toMatchObject({
    severity: "warning",
    message: expect.stringMatching(/L001 and 29 more: .* up to 380 m.*finals2000A/),
  });
});
