import { expect, test } from "vitest";
import { Reading } from "../../loaders/campaign/reading.js";
import { readCataloguePoints } from "../../loaders/figure/catalogue-file.js";
import { compareReferences, type Reference } from "../../loaders/figure/compare.js";
import { matchByPosition } from "../../loaders/figure/match-by-position.js";
import { add, scale, unit, type Vec3 } from "../../loaders/maths/vector.js";
import { referencePath } from "../../loaders/reference/paths.js";
import { Random } from "../../loaders/simulate/random.js";
import { describeWithPublic, publicPath } from "../support/paths.js";
import { byParameter, directionsWithin, networkOf, NO_TURN, rms } from "./support.js";

const R = 1737.4;
const spotsOf = (directions: Vec3[]) => directions.map((direction) => ({ direction }));
const unnamed = (points: any[]): Reference[] => [
  {
    kind: "catalogue",
    name: "other",
    frame: "principal-axis",
    points: points.map((point) => ({ id: null, name: null, radiusKm: null, ...point })),
  },
];

test("a list without names is matched, and a shift larger than the matching distance is recovered whole", () => {
  const random = new Random(1, "shift");
  const theirs = directionsWithin(70, 3000, random);
  const ours = theirs
    .slice(0, 300)
    .map((up) => add(scale(up, R), [random.normal(0.2), 4 + random.normal(0.2), -3 + random.normal(0.2)]));
  const { tables, matches, problems } = compareReferences(
    networkOf(ours, [0.2, 0.2, 0.2]),
    unnamed(spotsOf(theirs)),
    NO_TURN,
  );
  expect(matches.get("other")!.pairs).toEqual(ours.map((_, i) => [i, i]));
  expect(problems).toMatchObject([
    { severity: "notice", message: expect.stringContaining("300 craters of our 300, within 1 km") },
  ]);
  const { shift_xi, shift_eta } = byParameter(tables.comparisons);
  expect([shift_xi.value, shift_eta.value]).toEqual([expect.closeTo(4, 0.7), expect.closeTo(-3, 0.7)]);
});

test("in a list as dense as Robbins's, diameters tell neighbours apart and the false pairs are counted fairly", () => {
  const random = new Random(2, "dense");
  const theirs = directionsWithin(15, 22000, random).map((direction) => ({
    direction,
    diameterKm: random.next() ** -0.5,
  }));
  const known = theirs.flatMap((spot, index) => (spot.diameterKm > 5 ? index : [])).slice(0, 300);
  const ours = [
    ...known.map((index) => theirs[index]),
    ...directionsWithin(15, 200, random).map((direction) => ({ direction, diameterKm: 6 })),
  ];
  const seen = ours.map((spot) => ({
    ...spot,
    direction: unit(add(scale(spot.direction, R), [0, 2 + random.normal(0.4), random.normal(0.4)])),
  }));
  const { pairs, byChance } = matchByPosition(seen, theirs)!;
  const wrong = pairs.filter(([i, j]) => known[i] !== j).length;
  expect(pairs.length - wrong).toBeGreaterThan(285);
  expect(Math.abs(wrong - byChance)).toBeLessThan(3 * Math.sqrt(byChance + 1));
});

test.each([
  [12, 3000],
  [60, 6000],
  [300, 1000],
  [300, 9000],
])("%i craters never match %i unrelated ones", (ours, theirs) => {
  for (let seed = 0; seed < 6; seed++) {
    const random = new Random(seed, "chance");
    expect(
      matchByPosition(spotsOf(directionsWithin(30, ours, random)), spotsOf(directionsWithin(30, theirs, random))),
    ).toBeNull();
  }
});

test("where neighbours share their errors, a comparison's sigma follows the scatter between trials", () => {
  const places = directionsWithin(75, 1500, new Random(1, "places"));
  const trials = Array.from({ length: 24 }, (_, seed) => {
    const random = new Random(seed, "regions");
    // Waves some 500 km long.
    const waves = Array.from({ length: 30 }, () => ({
      k: [random.normal(15), random.normal(15), random.normal(15)],
      phase: random.between(0, 7),
    }));
    const errorKm = (up: Vec3) =>
      waves.reduce((sum, { k, phase }) => sum + 0.1 * Math.sin(k[0] * up[0] + k[1] * up[1] + k[2] * up[2] + phase), 0);
    const network = networkOf(places.map((up) => scale(up, R + errorKm(up))));
    const flat = { pixelsPerDegree: 1, westDeg: 0, heightKm: () => 0 };
    return byParameter(
      compareReferences(network, [{ kind: "lola", name: "flat", grid: flat }], NO_TURN).tables.comparisons,
    ).mean_difference;
  });
  const ratio = rms(trials.map(({ value, sigma }) => value / sigma));
  expect(ratio).toBeGreaterThan(0.6);
  expect(ratio).toBeLessThan(1.4);
});

describeWithPublic("published lists without names", () => {
  const read = (path: string) => readCataloguePoints(path, "mean-earth", new Reading());
  test.each([
    ["head2010_craters.csv", 20, Infinity],
    ["lroc_5-20km_craters.csv", 5, 20],
  ])("%s holds most of the gazetteer's craters, but not their mirror image", (name, leastKm, mostKm) => {
    const gazetteer = read(referencePath("gazetteer.csv")).filter(
      ({ direction, diameterKm }) => direction[0] > 0 && diameterKm! > leastKm && diameterKm! < mostKm,
    );
    const theirs = read(publicPath("surface", name));
    const match = matchByPosition(gazetteer, theirs)!;
    expect(match.pairs.length).toBeGreaterThan((2 / 3) * gazetteer.length);
    expect(match.byChance).toBeLessThan(0.02 * match.pairs.length);
    const mirrored = gazetteer.map(({ direction: [x, y, z] }) => ({ direction: [x, -y, z] as Vec3 }));
    expect(matchByPosition(mirrored, theirs)).toBeNull();
  });
});
