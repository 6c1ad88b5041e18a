import { describe, expect, test } from "vitest";
import { figureTable } from "../../loaders/figure/figure.js";
import { add, axesAboutZ, scale, toSpherical, type Vec3 } from "../../loaders/maths/vector.js";
import { Random } from "../../loaders/simulate/random.js";
import { byParameter, directionsWithin, measuredNetwork, networkOf, NO_TURN, rms } from "./support.js";

const nearSide = directionsWithin(75, 300, new Random(1, "near side"));
const CENTRE: Vec3 = [-1.8, -0.7, 0.25];
const sphere = nearSide.map((up) => add(scale(up, 1737.1), CENTRE));

describe("the figure", () => {
  test("a displaced sphere comes back to 2 m, with xi east, eta north and zeta towards Earth", () => {
    const rows = byParameter(figureTable(networkOf(sphere), NO_TURN));
    const expected = { radius: 1737.1, offset_xi: -0.7, offset_eta: 0.25, offset_zeta: -1.8, earthward_radius: 1735.3 };
    for (const [name, km] of Object.entries(expected))
      expect(Math.abs(rows[`sphere.${name}`].value - km)).toBeLessThan(0.002);
  });

  test("a displaced triaxial ellipsoid comes back to 20 m", () => {
    const points = nearSide.map(([x, y, z]) => add([1738.1 * x, 1737.7 * y, 1735.7 * z], CENTRE));
    const rows = byParameter(figureTable(networkOf(points), NO_TURN));
    const expected = {
      semi_axis_zeta: 1738.1,
      semi_axis_xi: 1737.7,
      semi_axis_eta: 1735.7,
      offset_zeta: -1.8,
      offset_xi: -0.7,
    };
    for (const [name, km] of Object.entries(expected))
      expect(Math.abs(rows[`ellipsoid.${name}`].value - km)).toBeLessThan(0.02);
  });

  test("harmonics are 4 pi normalised and in the mean-Earth frame", () => {
    const points = nearSide.map((up) => {
      const { lonRad, latRad } = toSpherical(up);
      // Heiskanen and Moritz's fully normalised P20 and P22, at a longitude counted from axes turned by 0.3.
      const p20 = Math.sqrt(5) * (1.5 * Math.sin(latRad) ** 2 - 0.5);
      const p22 = Math.sqrt(5 / 12) * 3 * Math.cos(latRad) ** 2;
      return scale(up, 1737 - 0.67 * p20 + 0.38 * p22 * Math.sin(2 * (lonRad - 0.3)));
    });
    const rows = byParameter(figureTable(networkOf(points), axesAboutZ(0.3)));
    for (const [name, km] of Object.entries({ C00: 1737, C20: -0.67, S22: 0.38, C22: 0, C11: 0 })) {
      expect(rows[`harmonics.${name}`].value).toBeCloseTo(km, 6);
    }
  });

  test("the near side cannot tell the radius from the offset towards Earth; the whole Moon can", () => {
    const near = byParameter(figureTable(networkOf(sphere), NO_TURN));
    const names = ["radius", "offset_zeta", "offset_xi", "offset_eta", "earthward_radius"];
    expect(names.map((name) => near[`sphere.${name}`].determined)).toEqual([false, false, true, true, true]);
    expect(near["sphere.radius"].correlated_with).toBe("offset_zeta");
    const all = directionsWithin(180, 600, new Random(1, "all")).map((up) => scale(up, 1737));
    expect(Array.from(figureTable(networkOf(all), NO_TURN).columns.determined)).not.toContain(false);
  });

  test("an error that all craters share passes whole into the offset", () => {
    const rows = byParameter(figureTable(networkOf(sphere, [0.01, 0.01, 0.01], [0.5, 0.07, 0.04]), NO_TURN));
    expect(rows["sphere.offset_zeta"].sigma_measurement).toBeCloseTo(0.5, 3);
    expect(rows["sphere.offset_xi"].sigma_measurement).toBeCloseTo(0.07, 3);
    expect(rows["sphere.radius"].sigma_measurement).toBeLessThan(0.01);
  });

  test("sigma_region matches the spread of 150 fits with shared errors and uncorrelated relief", () => {
    const random = new Random(2, "trials");
    const trials = Array.from({ length: 150 }, () => {
      const points = nearSide.slice(0, 100).map((up) => add(scale(up, 1737.1 + random.normal(0.6)), CENTRE));
      return byParameter(figureTable(measuredNetwork(points, [0.3, 0.05, 0.05], [0.5, 0.07, 0.04], random), NO_TURN));
    });
    for (const [name, km] of Object.entries({ radius: 1737.1, offset_xi: -0.7, offset_zeta: -1.8 })) {
      const z = rms(trials.map((rows) => (rows[`sphere.${name}`].value - km) / rows[`sphere.${name}`].sigma_region));
      expect(Math.abs(z - 1)).toBeLessThan(0.2);
    }
  });

  test.each([
    ["no craters", []],
    ["eight craters", sphere.slice(0, 8)],
    ["a cluster", directionsWithin(8, 200, new Random(1, "cluster")).map((up) => scale(up, 1737))],
    ["one place", sphere.map(() => sphere[0])],
    ["the equator alone", sphere.map(([x, y]): Vec3 => scale([x, y, 0], 1737 / Math.hypot(x, y)))],
  ])("%s: no rows", (_, points) => {
    expect(figureTable(networkOf(points), NO_TURN).length).toBe(0);
  });
});
