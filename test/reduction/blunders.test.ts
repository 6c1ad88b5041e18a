import { expect, test } from "vitest";
import { rowsOf } from "../../loaders/index.js";
import { shifted } from "../../loaders/time/instant.js";
import { errorsM, truthOf } from "../support/campaigns.js";
import { filterCraters, misreadClock, reducedAfter } from "./edits.js";

/** With the blunders out, a noise-free campaign is exact again. */
function expectExact(name: string, { catalogue }: any, limitM = 1) {
  for (const solution of ["independent", "joint"])
    expect(Math.max(...errorsM(catalogue, solution, truthOf(name, "craters.csv")))).toBeLessThan(limitM);
}

test("five wrong stars of fifteen, one of them across the sky, do not hide each other", () => {
  let wrong: string[] = [];
  const result = reducedAfter("exact", (on, { stars }) => {
    const points = on("L001").starPlate.stars.slice(0, 5);
    wrong = points.map(({ id }) => `L001 star ${id}`);
    points.slice(1).forEach((point, i) => (point.xMm += [40, 40, 0.06, -3][i]));
    stars.set("far", { ...stars.get(points[0].id), id: "far", raDeg: 283, decDeg: -27 });
    [points[0].id, wrong[0]] = ["far", "L001 star far"];
  });
  expect(result.rejected).toEqual(wrong);
  expectExact("exact", result);
});

test("the wrong one of four marks is named, on a star plate, a flash and a calibration", () => {
  const result = reducedAfter("exact", (on) => {
    on("L002").starPlate.marks[2].xMm += 0.08;
    on("L003").lunarPlate.marks.find(({ id, flash }) => id === "6" && flash === "4").yMm -= 0.08;
    on("K2").lunarPlate.marks[3].xMm += 0.1;
  });
  expect(result.rejected).toEqual(["K2 mark 8", "L002 mark 3", "L003 mark 6 4"]);
  expectExact("exact", result);
});

const misplaceLamps = (calibration: any) => calibration.lunarPlate.marks.forEach((mark) => (mark.xMm += 0.06));

test("a calibration whose marks are all shifted alike is outvoted by the others, and its exposures go", () => {
  const { rejections, exposures, catalogue } = reducedAfter("noisy", (on) => misplaceLamps(on("K3")));
  const dependent = exposures.filter((row) => row.calibration === "K3").map((row) => row.exposure);
  expect(rejections.filter(({ kind }) => kind === "exposure").map((row) => row.exposure)).toEqual(
    [...dependent, "L104"].sort(),
  );
  expect(errorsM(catalogue, "joint", truthOf("noisy", "craters.csv"))[0]).toBeLessThan(120);
});

test("two calibrations that disagree cannot outvote each other, so the reader is warned", () => {
  const { problems } = reducedAfter("exact", (on) => misplaceLamps(on("K2")));
  expect(problems.filter(({ topic }) => topic === "calibration")).toHaveLength(1);
});

test("a flash whose time is misread is dropped, and the rest still average to mid-exposure", () => {
  const result = reducedAfter("exact", (on) => {
    const [flash] = on("L004").flashes;
    flash.clock = shifted(flash.clock, 2, "UTC");
  });
  expect(result.rejected).toEqual(["L004 flash 1 1"]);
  expectExact("exact", result);
});

test("two craters with their names swapped are both rejected, on a starless photograph too", () => {
  const swapped: string[] = [];
  const result = reducedAfter("mixed", (on, { craters }) => {
    for (const id of ["L038", "L040"]) {
      const { craterIndex, xMm, yMm } = on(id).lunarPlate.craters;
      for (const column of [xMm, yMm]) [column[0], column[1]] = [column[1], column[0]];
      swapped.push(...[0, 1].map((i) => `${id} crater ${craters[craterIndex[i]].id}`));
    }
  });
  expect(result.rejected).toEqual(swapped);
  expectExact("mixed", result);
});

test("wrong clocks, from seconds to an hour, are each found and sized", () => {
  const errors = { L003: 5, L007: -60, L012: 61, L020: 3600 };
  const result = reducedAfter("exact", (on) =>
    Object.entries(errors).forEach(([id, seconds]) => misreadClock(on(id), seconds)),
  );
  expect(result.rejected).toEqual(Object.keys(errors).map((id) => `${id} exposure`));
  for (const { exposure, clock_error_s } of result.rejections)
    expect(-clock_error_s! / errors[exposure]).toBeCloseTo(1, 1);
  expectExact("exact", result);
});

test("a Moon displaced across its motion is rejected without blaming the clock", () => {
  const { rejections } = reducedAfter("single", (on, { stars }) => {
    for (const { id } of on("L005").starPlate.stars) stars.get(id).decDeg += 8 / 3600;
  });
  expect(rejections).toMatchObject([
    { exposure: "L005", kind: "exposure", clock_error_s: null, reason: expect.stringMatching(/not along its motion/) },
  ]);
});

test("a lunar plate of the wrong scale is rejected for its shape", () => {
  const result = reducedAfter("exact", (on) => {
    const { xMm, yMm } = on("L006").lunarPlate.craters;
    for (const column of [xMm, yMm]) column.forEach((mm, i) => (column[i] = 230 + (mm - 230) * 1.002));
  });
  expect(result.rejections).toMatchObject([
    { exposure: "L006", kind: "exposure", reason: expect.stringMatching(/scale, turn or skew/) },
  ]);
  expectExact("exact", result);
});

test("an exposure whose craters are all misnamed is one rejection", () => {
  const result = reducedAfter("mixed", (on) => {
    const { xMm, yMm } = on("L040").lunarPlate.craters;
    for (const column of [xMm, yMm]) column.reverse();
  });
  expect(result.rejected).toEqual(["L040 exposure"]);
  expectExact("mixed", result);
});

test("of a crater's only two views, the one far from its approximate place is rejected, and the crater is unsolved", () => {
  let [id, wrong] = ["", ""];
  const result = reducedAfter("exact", (_, { exposures, craters }) => {
    const seen = exposures.filter(({ lunarPlate }) => lunarPlate.craters.craterIndex[0] === 0);
    for (const { lunarPlate } of seen.slice(2)) filterCraters(lunarPlate, (crater) => crater !== 0);
    seen[1].lunarPlate.craters.xMm[0] += 5;
    [id, wrong] = [craters[0].id, seen[1].id];
  });
  expect(result.rejected).toEqual([`${wrong} crater ${id}`]);
  expect(result.catalogue.filter((row) => row.id === id).map((row) => row.status)).toEqual(
    Array(2).fill("seen once, with the rest rejected or left out"),
  );
  expectExact("exact", result);
});

test("a limb point off the circle is rejected, and the Moon's place is unharmed", () => {
  const { rejected, exposures } = reducedAfter("limb", (on) => (on("L001").lunarPlate.limb[0].yMm += 0.5));
  expect(rejected).toEqual(["L001 limb 1"]);
  expect(exposures.find((row) => row.exposure === "L001")!.limb_ra_offset_arcsec).toBeCloseTo(
    +truthOf("limb", "limb.csv")[0].limb_ra_offset_arcsec,
    3,
  );
});

test("approximate positions that are far out are only a start", () => {
  const result = reducedAfter("exact", (_, { craters }) => {
    craters.forEach((crater, i) => (crater.lonDeg += (i % 3) - 1));
    craters[7].latDeg *= -1;
  });
  expect(result.rejected).toEqual([]);
  expect(result.problems.map(({ topic }) => topic)).toEqual(["identity"]);
  expectExact("exact", result, 0.1);
});

test("sigmas declared five times too small reject no more, and are reported", () => {
  const { rejections, problems, tables } = reducedAfter("noisy", (_, { settings }) => {
    for (const name of Object.keys(settings.sigma)) settings.sigma[name] /= 5;
  });
  expect(rejections.length).toBeLessThan(225);
  expect(rejections.length).toBeGreaterThan(200);
  expect(problems.filter(({ topic }) => topic === "sigma")).toHaveLength(5);
  expect(rowsOf(tables.variance_components).find(({ source }) => source === "craters")!.estimated_sigma).toBeCloseTo(
    0.005,
    4,
  );
});

const spoil = (on: any) => {
  on("L001").starPlate.stars[0].xMm += 0.05;
  on("L002").lunarPlate.craters.xMm[0] += 0.05;
  misreadClock(on("L003"), 5);
};

test("detection can be switched off, and exclusions still hold", () => {
  const exclude = [
    { kind: "exposure", exposure: "L009" },
    { kind: "flash", exposure: "L010", flash: "2" },
  ];
  const { rejections } = reducedAfter("exact", (on, { settings }) => {
    spoil(on);
    Object.assign(settings.blunders, { detect: false, exclude });
  });
  expect(rejections).toMatchObject(exclude.map((item) => ({ ...item, reason: "excluded in campaign.yaml" })));
});

test("kept items stay, whatever their residuals", () => {
  const keep = [
    { kind: "star", exposure: "L001" },
    { kind: "crater", exposure: "L002" },
    { kind: "exposure", exposure: "L003" },
  ];
  expect(reducedAfter("exact", spoil).rejected).toHaveLength(3);
  expect(reducedAfter("exact", (on, { settings }) => [spoil(on), (settings.blunders.keep = keep)]).rejected).toEqual(
    [],
  );
});

test("the significance level sets how large a residual must be", () => {
  const count = (significance: number) =>
    reducedAfter("exact", (on, { settings }) => {
      on("L002").lunarPlate.craters.xMm[0] += 0.019; // 3.8 sigma
      settings.blunders.significance = significance;
    }).rejected.length;
  expect([count(1e-4), count(1e-2)]).toEqual([0, 1]);
});
