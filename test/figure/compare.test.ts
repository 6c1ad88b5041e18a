import { describe, expect, test } from "vitest";
import { compareReferences, type Reference } from "../../loaders/figure/compare.js";
import { RAD_PER_ARCSEC } from "../../loaders/maths/units.js";
import { add, axesAboutZ, norm, rotate, scale, unit, type Vec3 } from "../../loaders/maths/vector.js";
import { Random } from "../../loaders/simulate/random.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { byParameter, directionsWithin, measuredNetwork, networkOf, NO_TURN, rms } from "./support.js";

const comparisonTables = (...args: Parameters<typeof compareReferences>) => compareReferences(...args).tables;
const relief = new Random(1, "relief");
const theirs = directionsWithin(75, 80, new Random(1, "craters")).map((up) => scale(up, 1737 + relief.normal()));

function catalogue(
  points: Vec3[],
  change: (point: any, i: number) => object = () => ({}),
  frame = "principal-axis",
): Reference {
  const listed = points.map((at, i) => ({ id: `c${i}`, name: null, direction: unit(at), radiusKm: norm(at) }));
  return {
    kind: "catalogue",
    name: "other",
    frame: frame as any,
    points: listed.map((point, i) => ({ ...point, ...change(point, i) })),
  };
}

/** Shifted, enlarged by 100 ppm, and turned 20" eastwards about the north pole. */
const ours = theirs.map((at) => add(scale(rotate(axesAboutZ(-20 * RAD_PER_ARCSEC), at), 1.0001), [0.9, -0.3, 0.2]));
const EXPECTED = {
  shift_xi: -0.3,
  shift_eta: 0.2,
  shift_zeta: 0.9,
  rotation_xi: 0,
  rotation_eta: 20,
  rotation_zeta: 0,
};

function expectFit(table: any) {
  const rows = byParameter(table);
  for (const [name, value] of Object.entries(EXPECTED))
    expect(rows[name].value).toBeCloseTo(value, name.startsWith("shift") ? 2 : 0);
  return rows;
}

describe("comparison with a catalogue", () => {
  test("the seven parameters take the reference to ours", () => {
    const { comparisons, comparison_differences } = comparisonTables(networkOf(ours), [catalogue(theirs)], NO_TURN);
    const rows = expectFit(comparisons);
    expect(rows.scale.value).toBeCloseTo(100, 1);
    expect(rows.rotation_eta.value).toBeCloseTo(20, 2);
    expect(rows.scale.rms_km).toBeLessThan(1e-4);
    const [first] = rowsOf(comparison_differences);
    expect(first.height_difference_km).toBeCloseTo(norm(ours[0]) - norm(theirs[0]), 9);
    expect(first.reference_height_km).toBeCloseTo(norm(theirs[0]) - 1737.4, 9);
  });

  test("a mean-Earth reference is turned to the principal axes first", () => {
    const turn = axesAboutZ(63 * RAD_PER_ARCSEC);
    const reference = catalogue(
      theirs.map((at) => rotate(turn, at)),
      undefined,
      "mean-earth",
    );
    expectFit(comparisonTables(networkOf(ours), [reference], turn).comparisons);
  });

  test("a reference without heights gives six parameters and no height differences", () => {
    const tables = comparisonTables(networkOf(ours), [catalogue(theirs, () => ({ radiusKm: null }))], NO_TURN);
    expect(Object.keys(expectFit(tables.comparisons))).toEqual(Object.keys(EXPECTED));
    expect(rowsOf(tables.comparison_differences)[0]).toMatchObject({
      height_difference_km: null,
      residual_height_km: null,
    });
  });

  test("names match without case or accents where the same ids mean other craters", () => {
    const reference = catalogue(theirs, (_, i) => ({ id: `c${79 - i}`, name: `MOSTING  ${i}` }));
    const names = ours.map((_, i) => ({ id: `c${i}`, name: `Mösting ${i}` }));
    expect(expectFit(comparisonTables(networkOf(ours), [reference], NO_TURN, names).comparisons).scale.n_craters).toBe(
      80,
    );
  });

  test("misidentified craters are flagged and do not bend the fit", () => {
    const wrong = theirs.map((at, i) => (i < 5 ? add(at, [0, 9, 12]) : at));
    const tables = comparisonTables(networkOf(ours), [catalogue(wrong)], NO_TURN);
    expectFit(tables.comparisons);
    expect(rowsOf(tables.comparison_differences).flatMap((row) => (row.used ? [] : row.id))).toEqual([
      "c0",
      "c1",
      "c2",
      "c3",
      "c4",
    ]);
  });

  test("poor depths do not spoil the well-measured directions", () => {
    const network = measuredNetwork(theirs, [3, 0.01, 0.01], [0, 0, 0], new Random(3, "depths"));
    const { scale } = byParameter(comparisonTables(network, [catalogue(theirs)], NO_TURN).comparisons);
    // 10 m over a lever of 1200 km and 80 craters is 1 ppm; equal weights would give some 200.
    expect(scale.sigma_measurement).toBeLessThan(10);
    expect(Math.abs(scale.value)).toBeLessThan(20);
  });

  test("sigmas match the spread of 150 fits with shared errors and a reference of unknown quality", () => {
    const random = new Random(4, "trials");
    const trials = Array.from({ length: 150 }, () => {
      const network = measuredNetwork(theirs, [0.3, 0.05, 0.05], [0.5, 0.07, 0.04], random);
      const rough = theirs.map((at) =>
        scale(add(at, [random.normal(0.2), random.normal(0.2), random.normal(0.2)]), 1 + random.normal(5e-4)),
      );
      return byParameter(comparisonTables(network, [catalogue(rough)], NO_TURN).comparisons);
    });
    for (const name of [...Object.keys(EXPECTED), "scale"]) {
      expect(Math.abs(rms(trials.map((rows) => rows[name].value / rows[name].sigma)) - 1), name).toBeLessThan(0.2);
    }
  });

  test("too few craters in common give no rows and a warning", () => {
    const references = [catalogue(theirs.slice(0, 3))];
    const tables = comparisonTables(networkOf(ours), references, NO_TURN);
    expect([tables.comparisons.length, tables.comparison_differences.length]).toEqual([0, 0]);
    expect(compareReferences(networkOf(ours), references, NO_TURN).problems[0].message).toContain(
      'No comparison with "other"',
    );
  });
});

describe("comparison with an elevation grid", () => {
  // A height of 0.1 km for each degree of latitude, which bilinear sampling gives exactly.
  const grid = { pixelsPerDegree: 1, westDeg: 0, heightKm: (row: number) => 0.1 * (89.5 - row) };
  const surface = theirs.map(unit).map((up) => scale(up, 1737.4 + (Math.asin(up[2]) * 18) / Math.PI));
  const compare = (points: Vec3[]) =>
    byParameter(comparisonTables(networkOf(points), [{ kind: "lola", name: "grid", grid }], NO_TURN).comparisons);

  test("heights 300 m too great correlate perfectly and differ by +0.3 km", () => {
    const rows = compare(surface.map((at) => scale(unit(at), norm(at) + 0.3)));
    expect(rows.mean_difference.value).toBeCloseTo(0.3, 9);
    expect(rows.height_correlation.value).toBeCloseTo(1, 9);
  });

  test("a shift of the network is found", () => {
    const rows = compare(surface.map((at) => add(at, [0.5, -0.2, 0])));
    expect(rows.shift_zeta.value).toBeCloseTo(0.5, 2);
    expect(rows.shift_xi.value).toBeCloseTo(-0.2, 2);
  });

  test("flat heights have no correlation, and five craters no comparison", () => {
    expect(compare(theirs.map((at) => scale(unit(at), 1737))).height_correlation).toBeUndefined();
    expect(compare(surface.slice(0, 5))).toEqual({});
  });
});
