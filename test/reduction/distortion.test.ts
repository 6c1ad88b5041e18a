// Known distortions are put into the noise-free campaigns, whose truth comes from another program.
import { describe, expect, test } from "vitest";
import { rowsOf } from "../../loaders/index.js";
import { mean } from "../../loaders/maths/averages.js";
import { NO_SHARED_ERRORS } from "../../loaders/simulate/options.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { errorsM, reduced, truthOf } from "../support/campaigns.js";
import { reducedAfter, warpPlate } from "./edits.js";

const worstM = ({ catalogue }: any, name: string, solution = "joint") =>
  Math.max(...errorsM(catalogue, solution, truthOf(name, "craters.csv")));
const models = ({ exposures }: any) => [...new Set(exposures.map((row: any) => row.distortion))];

const radial =
  (k: number, { xMm, yMm }: any) =>
  (x: number, y: number) => {
    const stretch = k * ((x - xMm) ** 2 + (y - yMm) ** 2);
    return [x + (x - xMm) * stretch, y + (y - yMm) * stretch];
  };

describe("stars and Moon on one frame, through a radial lens", () => {
  const K = -4e-6;
  const through = (distortion: string, k = K) =>
    reducedAfter("single", (_, { settings, exposures }) => {
      Object.assign(settings.instrument, { distortion, pixelMm: 0.005 });
      for (const { starPlate, centreOnPlate } of exposures) warpPlate(starPlate, radial(k, centreOnPlate));
    });

  test("are hundreds of metres out if it is ignored", () =>
    expect(worstM(through("none"), "single")).toBeGreaterThan(200));

  test.each(["radial", "auto"])(
    "come out to a metre with `%s`, which rejects no star and gives the lens",
    (distortion) => {
      const result = through(distortion);
      expect(result.rejected).toEqual([]);
      expect(models(result)).toEqual(["radial"]);
      for (const solution of ["joint", "independent"]) expect(worstM(result, "single", solution)).toBeLessThan(1);
      const cubes = rowsOf(result.tables.distortions).filter(({ power_x }) => power_x === 3);
      expect(cubes).toHaveLength(result.exposures.length);
      for (const { shift_x_mm, shift_x_px, radius_mm } of cubes) {
        expect(shift_x_mm / radius_mm ** 3 / K).toBeCloseTo(1, 4);
        expect(shift_x_px! * 0.005).toBeCloseTo(shift_x_mm, 9);
      }
    },
  );

  test("are given no model by `auto` where the lens is perfect, and larger sigmas by a model that is not needed", () => {
    const [auto, cubic] = [through("auto", 0), through("cubic", 0)];
    expect([models(auto), models(cubic)]).toEqual([["none"], ["cubic"]]);
    expect(auto.tables.distortions.length).toBe(0);
    expect(cubic.catalogue.at(-1)!.sigma_zeta_km).toBeGreaterThan(1.02 * auto.catalogue.at(-1)!.sigma_zeta_km!);
  });
});

test("the lens that two plates share is taken out of both, and out of their calibration (our own simulator)", () => {
  const design = { craters: 30, exposures: 10, blunderRate: 0, noise: 0.01 };
  const { campaign, truth } = simulate(loadWorld(), {
    ...design,
    shared: { ...NO_SHARED_ERRORS, distortionPercent: 0.1 },
  });
  campaign.settings.instrument.distortion = "radial";
  const { network, rejections } = reduced(campaign);
  const truthKm = new Map(truth.craters.map(({ id, principalKm }) => [id, principalKm]));
  expect(rejections).toEqual([]);
  network.ids.forEach((id, i) =>
    expect(Math.hypot(...truthKm.get(id)!.map((km, axis) => km - network.positionKm[3 * i + axis]))).toBeLessThan(0.2),
  );
});

test("`auto` gives a cubic to the one starless photograph that needs it, and its craters are not blamed", () => {
  let bent = "";
  const result = reducedAfter("mixed", (_, { settings, exposures }) => {
    settings.instrument.distortion = "auto";
    const size = ({ kind, lunarPlate }: any) => (kind === "photograph" ? lunarPlate.craters.xMm.length : 0);
    const { id, lunarPlate } = exposures.toSorted((a: any, b: any) => size(b) - size(a))[0];
    const [x0, y0] = [lunarPlate.craters.xMm[0], lunarPlate.craters.yMm[0]];
    warpPlate(lunarPlate, (x, y) => [x + 1e-4 * (x - x0) * (y - y0), y + 1e-6 * (x - x0) ** 3]);
    bent = id;
  });
  expect(result.rejected).toEqual([]);
  expect(result.exposures.filter(({ distortion }) => distortion && distortion !== "none")).toMatchObject([
    { exposure: bent, distortion: "cubic" },
  ]);
  expect(worstM(result, "mixed")).toBeLessThan(5);
});

test("standard coordinates are those of a perfect lens (our own simulator)", () => {
  const design = { kind: "starless", craters: 150, exposures: 2, measuredShare: 1, noise: 0, blunderRate: 0 } as const;
  const { campaign } = simulate(loadWorld(), design);
  const standard = () => rowsOf(reduced(campaign).tables.residuals);
  const perfect = standard();
  campaign.settings.instrument.distortion = "cubic";
  // Some 10″ at the limb.
  for (const { lunarPlate } of campaign.exposures) {
    const [x0, y0] = [mean([...lunarPlate.craters.xMm]), mean([...lunarPlate.craters.yMm])];
    warpPlate(lunarPlate, radial(1e-5, { xMm: x0, yMm: y0 }));
  }
  const missesArcsec = standard().map(({ standard_x_arcsec: x, standard_y_arcsec: y }, i) =>
    Math.hypot(x - perfect[i].standard_x_arcsec, y - perfect[i].standard_y_arcsec),
  );
  expect(missesArcsec).toHaveLength(perfect.length);
  expect(Math.max(...missesArcsec)).toBeLessThan(0.05);
});
