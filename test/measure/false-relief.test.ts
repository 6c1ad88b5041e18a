import { join } from "node:path";
import { expect, test } from "vitest";
import { falseRelief } from "../../bench/heights/false-relief.js";
import { ROOT } from "../support/paths.js";

test("the stated share of the heights is what false relief in the terrain leaves to the picture", async () => {
  const { outer } = await falseRelief([join(ROOT, "data", "pictures", "aracaju", "2021-10-10.jpg")]);
  expect(outer.craters).toBeGreaterThan(1000);
  // Enough leaks for a share of 1 to fail.
  expect(outer.slopeWithoutShape).toBeGreaterThan(0.15);
  for (const slope of [outer.slope, outer.slopeWithoutShape])
    expect(Math.abs(outer.stated - (1 - slope))).toBeLessThan(0.15);
});
