// Rims on real pictures, and what the list and the terrain put into each way of matching. docs/accuracy.md holds the figures.
// It needs the test pictures in ../shared. Name parts to run only those: rims, list, relief, time.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { loadAlmanac, type MeasureOptions, readCampaign } from "../../loaders/index.js";
import { median } from "../../loaders/maths/averages.js";
import { PACKAGE_ROOT } from "../../loaders/reference/paths.js";
import { falseRelief } from "../heights/false-relief.js";
import { measureHeights } from "../heights/measure.js";
import { measured, scratchFolder } from "../pictures/measured.js";
import { againstGazetteer, underMisplacedList } from "./trials.js";

type Picture = [name: string, path: string, options: Omit<MeasureOptions, "out">];

const PUBLIC = join(PACKAGE_ROOT, "..", "shared", "public", "photographs");
const ARACAJU = join(PACKAGE_ROOT, "data", "pictures", "aracaju");
const LONDON = { zone: "+01:00", site: { longitudeDeg: -0.1, latitudeDeg: 51.5, heightM: 20 } };
const PRINCETON: Picture = [
  "Princeton",
  join(PUBLIC, "princeton"),
  { zone: "-05:00", site: { longitudeDeg: -74.65, latitudeDeg: 40.35, heightM: 50 } },
];
const SHARP: Picture[] = [
  ["Stony Brook, 2021-05-19", join(PUBLIC, "stony-brook", "2021-05-19.jpg"), {}],
  PRINCETON,
  ["Aracaju, 2021-10-10", join(ARACAJU, "2021-10-10.jpg"), {}],
];
const SOFT: Picture[] = [
  ["Stony Brook, 2020-06-06", join(PUBLIC, "stony-brook", "2020-06-06.jpg"), {}],
  ["London, 2014-12-29", join(PUBLIC, "london", "2014-12-29.jpg"), LONDON],
  ["London, 2015-01-06", join(PUBLIC, "london", "2015-01-06.jpg"), LONDON],
];

function show(label: string, figures: object): void {
  const cells = Object.entries(figures).map(([name, value]) => `${name} ${Number(Number(value).toFixed(3))}`);
  console.log(`${label}: ${cells.join(", ")}`);
}

async function rims(): Promise<void> {
  for (const [name, path, options] of [...SHARP, ...SOFT]) {
    const result = await measured(path, { ...options, match: "rims" });
    const { craters, rmsKm, meanKm, rmsSigmaKm, inside, movedKm, tables } = measureHeights(
      readCampaign(result.out),
      loadAlmanac(),
    );
    show(name, { ...againstGazetteer(result), disagreements: tables.list_disagreements.length });
    show("  heights", { craters, rmsKm, meanKm, rmsSigmaKm, inside, movedKm });
  }
}

async function list(): Promise<void> {
  for (const [name, path, given] of SHARP) {
    for (const match of ["rims", "terrain"] as const) {
      const options = { ...given, match };
      show(
        `${name}, ${match}, list 2 km wrong`,
        await underMisplacedList(path, options, await measured(path, options)),
      );
    }
  }
}

async function relief(): Promise<void> {
  const sets = { rims: SHARP, terrain: [["Aracaju", ARACAJU, {}] as Picture, PRINCETON] };
  for (const match of ["rims", "terrain"] as const) {
    for (const [name, path, options] of sets[match]) {
      const { all, outer } = await falseRelief([path], { ...options, match });
      show(`${name}, ${match}, false relief`, all);
      show("  over 30° from the centre", outer);
    }
  }
}

/** Of the built command, turn about. */
function time(): void {
  for (const [name, path, { zone, site }] of SHARP) {
    const where = site ? [`--zone=${zone}`, `--site=${site.longitudeDeg},${site.latitudeDeg},${site.heightM}`] : [];
    const secondsOf = (match: string): number => {
      const flags = [...where, "--match", match, "--no-cache", "--out", scratchFolder()];
      const started = performance.now();
      const { status } = spawnSync(process.execPath, [
        join(PACKAGE_ROOT, "dist", "cli", "main.js"),
        "measure",
        path,
        ...flags,
      ]);
      if (status !== 0) throw new Error(`measure failed on ${name}`);
      return (performance.now() - started) / 1000;
    };
    const runs = [0, 1, 2].map(() => ["terrain", "rims"].map(secondsOf));
    const [terrainS, rimsS] = [0, 1].map((k) => median(runs.map((run) => run[k])));
    show(name, { terrainS, rimsS, ratio: rimsS / terrainS });
  }
}

if (!existsSync(PUBLIC)) throw new Error("This benchmark needs the test pictures in ../shared.");
const asked = process.argv.slice(2);
for (const [name, part] of Object.entries({ rims, list, relief, time })) {
  if (asked.length === 0 || asked.includes(name)) await part();
}
