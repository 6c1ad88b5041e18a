import { expect, test } from "vitest";
import { distort, perfectLens, radialShifts, undistort } from "../../loaders/plates/lens.js";
import { Random } from "../../loaders/simulate/random.js";

test("undistort is the inverse of distort, for shifts of up to 5 % of the field", () => {
  const random = new Random(1, "lenses");
  for (let trial = 0; trial < 200; trial++) {
    const lens = {
      centreMm: [12, -7] as const,
      radiusMm: 20,
      shiftsMm: new Float64Array(14).map(() => random.normal(0.25)),
    };
    const point = [12 + random.between(-14, 14), -7 + random.between(-14, 14)] as const;
    for (const back of [undistort(lens, distort(lens, point)), distort(lens, undistort(lens, point))])
      expect(Math.hypot(back[0] - point[0], back[1] - point[1])).toBeLessThan(1e-9);
  }
});

test("a radial lens stretches a point at r from its centre by k r²", () => {
  const perfect = perfectLens([1, 2], [[11, 2]]);
  const lens = { ...perfect, shiftsMm: radialShifts(perfect).map((shift) => 1e-4 * shift) };
  const [x, y] = distort(lens, [4, 6]);
  expect(x).toBeCloseTo(1 + 3 * 1.0025, 12);
  expect(y).toBeCloseTo(2 + 4 * 1.0025, 12);
});
