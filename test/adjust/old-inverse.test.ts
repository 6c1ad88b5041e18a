import { expect, test } from "vitest";
import { adjust } from "../../loaders/adjust/adjust.js";
import { solveJoint, solveWithOldInverse } from "../../loaders/adjust/joint.js";
import { findStructure } from "../../loaders/adjust/structure.js";
import { reducePlates } from "../../loaders/plates/plates.js";
import { Policy } from "../../loaders/plates/policy.js";
import { loadWorld } from "../../loaders/simulate/shipped-world.js";
import { simulate } from "../../loaders/simulate/simulate.js";
import { almanac } from "../support/campaigns.js";
import { posed } from "./posed.js";

const furthest = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));

test("an old inverse gives the new solution once a frame and some measurements are out, but cannot take a frame back", () => {
  const { adjustment, passed, frames, solve } = posed(null, { craters: 100, exposures: 80, measuredShare: 1 });
  const frameIn = Uint8Array.from(frames, (_, frame) => Number(frame !== 7));
  const structure = findStructure(
    adjustment,
    passed.map((_, m) => Number(m % 501 > 0)),
    frameIn,
  );
  const earlier = solve();
  const exact = solveJoint(adjustment, structure, earlier.estimate);
  const rough = solveWithOldInverse(earlier, structure)!;
  expect(furthest(earlier.estimate, exact.estimate)).toBeGreaterThan(0.05);
  expect(furthest(rough.estimate, exact.estimate)).toBeLessThan(1e-4);
  expect(furthest(rough.residuals.statistic, exact.residuals.statistic)).toBeLessThan(0.05);
  expect(solveWithOldInverse(exact, earlier.structure)).toBeNull();
});

test("settling the verdicts on an old inverse ends where exact rounds do, with fewer inversions", () => {
  const { campaign } = simulate(loadWorld(), {
    seed: 2,
    craters: 100,
    exposures: 80,
    blunderRate: 0.02,
  });
  const policy = new Policy({ ...campaign.settings.blunders, significance: 0.01 });
  const plates = reducePlates(campaign, almanac, policy);
  const [exact, quick] = [Infinity, 0].map((dearColumns) => {
    let inversions = 0;
    const onStep = (step: string, done: number) => (inversions += Number(/inverting/.test(step) && done === 0));
    return { ...adjust(campaign, plates, policy, () => undefined, { onStep, dearColumns }), inversions };
  });
  expect(quick.inversions).toBeLessThan(exact.inversions);
  expect(quick.verdicts.passed).toEqual(exact.verdicts.passed);
  expect([...quick.verdicts.frames.keys()]).toEqual([...exact.verdicts.frames.keys()]);
  expect(furthest(quick.joint.estimate, exact.joint.estimate)).toBeLessThan(1e-5);
  expect(furthest(quick.joint.marginals.craters, exact.joint.marginals.craters)).toBeLessThan(1e-5);
});
