import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { gridHeightKm } from "../../loaders/reference/elevation-grid.js";
import { figureTable } from "../../loaders/figure/figure.js";
import { RAD_PER_DEG } from "../../loaders/maths/units.js";
import { axesAboutY, axesAboutZ, type Mat3, product, rotate, scale, toSpherical } from "../../loaders/maths/vector.js";
import { parseLola } from "../../loaders/reference/lola.js";
import { Random } from "../../loaders/simulate/random.js";
import { describeWithPublic, publicPath } from "../support/paths.js";
import { byParameter, directionsWithin, networkOf, NO_TURN, rms } from "./support.js";

describeWithPublic("the figure of LOLA's Moon", () => {
  const lola = () => parseLola(readFileSync(publicPath("surface", "ldem_4.img")), null, "ldem_4.img");

  /** Fits exact heights within `capDeg` of the point to which `turn` takes the x axis. */
  function fit(grid: ReturnType<typeof lola>, capDeg: number, count: number, turn: Mat3, random: Random) {
    const points = directionsWithin(capDeg, count, random).map((up) => {
      const { lonRad, latRad } = toSpherical(rotate(turn, up));
      return scale(up, 1737.4 + gridHeightKm(grid, lonRad / RAD_PER_DEG, latRad / RAD_PER_DEG));
    });
    return byParameter(figureTable(networkOf(points), NO_TURN));
  }

  test("the grid is sampled as SciPy samples it", () => {
    // scipy.ndimage.map_coordinates(fromfile(path, "<i2").reshape(720, 1440) * 0.0005,
    //   [[(90 - lat) * 4 - 0.5], [lon % 360 * 4 - 0.5]], order=1, mode="grid-wrap")
    const grid = lola();
    expect(gridHeightKm(grid, -11.36, -43.31)).toBeCloseTo(-2.3035192, 6);
    expect(gridHeightKm(grid, 0.05, 20.2)).toBeCloseTo(0.441995, 6);
  });

  test("the whole Moon gives NumPy's figure, and the near side is within two sigmas of it", () => {
    // numpy.linalg.lstsq on every pixel, weighted by the cosine of its latitude.
    const expected = {
      "sphere.radius": 1737.152,
      "sphere.offset_xi": -0.731,
      "sphere.offset_eta": 0.239,
      "sphere.offset_zeta": -1.78,
      "harmonics.C20": -0.668,
      "harmonics.C21": -0.771,
      "harmonics.S22": 0.383,
    };
    const whole = fit(lola(), 180, 20000, NO_TURN, new Random(1, "whole"));
    for (const [name, km] of Object.entries(expected))
      expect(Math.abs(whole[name].value - km), name).toBeLessThan(0.06);
    for (const [name, { value, sigma }] of Object.entries(fit(lola(), 75, 1200, NO_TURN, new Random(1, "near")))) {
      expect(Math.abs(value - whole[name].value), name).toBeLessThan(2 * sigma);
    }
  });

  test("over 24 views from other directions, sigma is the size of the error and sigma_region is far below it", () => {
    const [grid, random] = [lola(), new Random(1, "views")];
    const errors = Array.from({ length: 24 }, () => {
      const turn = product(axesAboutZ(random.between(0, 2 * Math.PI)), axesAboutY(Math.asin(random.between(-1, 1))));
      const whole = fit(grid, 180, 3000, turn, random);
      return Object.entries(fit(grid, 75, 1200, turn, random)).map(([name, row]) => ({
        ...row,
        km: row.value - whole[name].value,
      }));
    }).flat();
    expect(rms(errors.map(({ km, sigma }) => km / sigma))).toSatisfy((z: number) => z > 0.8 && z < 1.2);
    expect(rms(errors.map(({ km, sigma_region }) => km / sigma_region))).toBeGreaterThan(5);
  });
});
