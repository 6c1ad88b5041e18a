import { expect, test } from "vitest";
import { RIM } from "../../loaders/campaign/types.js";
import { rowsOf } from "../../loaders/index.js";
import { mean } from "../../loaders/maths/averages.js";
import { addScaled, dot, unit, type Vec3 } from "../../loaders/maths/vector.js";
import { inverted, mapped } from "../../loaders/plates/affine.js";
import { reducePlates } from "../../loaders/plates/plates.js";
import { Policy } from "../../loaders/plates/policy.js";
import { almanac, campaignOf, reduced, rms, truthOf } from "../support/campaigns.js";

/** A noise-free campaign of craters 4 to 34 km across, each moved along the ground towards the Sun by 4 % of its radius. */
function biased(byRims: boolean) {
  const campaign = campaignOf("single");
  campaign.settings.blunders.detect = false;
  // As well as rims are measured, so that the bias stands out.
  campaign.settings.sigma.craterMm /= 5;
  campaign.craters.forEach((crater: any, at: number) => (crater.diameterKm = 4 + ((7 * at) % 31)));
  const plates = reducePlates(campaign, almanac, new Policy(campaign.settings.blunders));
  for (const { plate, projector, toStandard, circumstances } of plates.exposures.flatMap(({ frame }) => frame ?? [])) {
    const onPlate = (pointKm: Vec3) => {
      projector.project(...pointKm);
      return mapped(inverted(toStandard), [projector.x, projector.y]);
    };
    const [{ craters }, sun] = [plate, circumstances.moon.towardsSun];
    craters.craterIndex.forEach((crater, i) => {
      const pointKm = [...plates.approximateKm.subarray(3 * crater, 3 * crater + 3)] as unknown as Vec3;
      const sunward = addScaled(sun, unit(pointKm), -dot(sun, unit(pointKm)));
      const [from, to] = [pointKm, addScaled(pointKm, sunward, 0.02 * campaign.craters[crater].diameterKm)].map(
        onPlate,
      );
      craters.xMm[i] += to[0] - from[0];
      craters.yMm[i] += to[1] - from[1];
    });
    if (byRims) craters.method = new Uint8Array(craters.xMm.length).fill(RIM);
  }
  return reduced(campaign);
}

test("pictures under different Suns take the lighting's bias out of rims", () => {
  const [left, solved] = [biased(false), biased(true)];
  const truth = new Map(truthOf("single", "craters.csv").map((row) => [row.id, row]));
  // About the mean: what moves every crater alike cannot be told from seeing, and stays in the sigmas.
  const [before, after] = [left, solved].map(({ catalogue }) => {
    const rows = catalogue.filter(({ solution, status }) => solution === "joint" && status === "solved");
    const spreads = (["xi_km", "eta_km", "zeta_km"] as const).map((axis) => {
      const errors = rows.map((row) => row[axis]! - truth.get(row.id)[axis]);
      return rms(errors.map((error) => error - mean(errors)));
    });
    return Math.hypot(...spreads);
  });
  expect(after).toBeLessThan(before / 4);
  expect(rowsOf(solved.tables.error_budget).map(({ source }) => source)).toContain("lighting");
});
