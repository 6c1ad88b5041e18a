import { expect, test } from "vitest";
import { checkSize } from "../../loaders/adjust/size.js";

test("the largest campaigns that the manual states are accepted", () => {
  expect(() => checkSize(5000, 100_000, 750)).not.toThrow();
  expect(() => checkSize(100_000, 2500, 750)).not.toThrow();
});

test("a larger one is refused with what to cut", () => {
  expect(() => checkSize(6000, 3000, 0)).toThrow(
    /6,000 craters and 3,000 exposures .* at most 5,4\d\d craters, or at most 2,7\d\d exposures/,
  );
  expect(() => checkSize(5000, 1000, 14_000)).toThrow(/Use radial distortion, or fewer exposures/);
});
