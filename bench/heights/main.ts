// Heights from real pictures against the terrain. docs/accuracy.md holds the figures.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { alignedColumns } from "../../loaders/cli/columns.js";
import { loadAlmanac, measure, type MeasureOptions, readCampaign, rowsOf } from "../../loaders/index.js";
import { measureHeights } from "./measure.js";

const { args } = new Command("npm run bench:heights --")
  .description("Compares heights with the terrain, more than 30° from the disc's centre.")
  .argument("[campaigns...]", "folders that `selenet measure` wrote; without any, the usual sets are measured")
  .parse();

const pathOf = (relative: string): string => fileURLToPath(new URL(`../../${relative}`, import.meta.url));
const SETS: [name: string, paths: string[], options: Omit<MeasureOptions, "out">][] = [
  [
    "princeton",
    ["../shared/public/photographs/princeton"],
    { zone: "-05:00", site: { longitudeDeg: -74.65, latitudeDeg: 40.35, heightM: 50 } },
  ],
  ["aracaju", ["data/pictures/aracaju"], {}],
  [
    "aracaju-without-crescent",
    ["03-09.png", "07-11.png", "11-25.jpg"].map((name) => `data/pictures/aracaju/2020-${name}`),
    {},
  ],
  [
    "london",
    ["../shared/public/photographs/london"],
    { zone: "+01:00", site: { longitudeDeg: -0.1, latitudeDeg: 51.5, heightM: 20 } },
  ],
];

/** The campaign's folder, or none if the pictures are absent. */
async function measured(work: string, [name, paths, options]: (typeof SETS)[number]): Promise<string[]> {
  if (!existsSync(pathOf(paths[0]))) {
    console.warn(`Skipped ${name}: it needs ${paths[0]}.`);
    return [];
  }
  await measure(paths.map(pathOf), { ...options, out: join(work, name) });
  return [join(work, name)];
}

const work = mkdtempSync(join(tmpdir(), "selenet-bench-"));
try {
  const almanac = loadAlmanac();
  const sets = [
    [
      "set",
      "craters",
      "rms, km",
      "mean",
      "stated",
      "inside 95 %",
      "share measured",
      "moved by noisy radii, km",
      "CPU, s",
    ],
  ];
  const pictures = [["picture", "craters", "distortion", "neighbours share, km", "over, km"]];
  const folders = [...args];
  for (const set of args.length > 0 ? [] : SETS) folders.push(...(await measured(work, set)));
  for (const folder of folders) {
    const found = measureHeights(readCampaign(folder), almanac);
    const lengths = [found.rmsKm, found.meanKm, found.rmsSigmaKm].map((km) => km.toFixed(3));
    const shares = [(100 * found.inside).toFixed(1), found.shareMeasured.toFixed(2)];
    sets.push([
      basename(folder),
      String(found.craters),
      ...lengths,
      ...shares,
      found.movedKm.toFixed(3),
      found.seconds.toFixed(1),
    ]);
    for (const row of rowsOf(found.tables.exposures)) {
      const shared = [row.neighbour_sigma_km?.toFixed(2), row.neighbour_reach_km?.toFixed(0)];
      pictures.push([row.exposure, String(row.n_craters), ...[row.distortion, ...shared].map((cell) => cell ?? "-")]);
    }
  }
  console.log([...alignedColumns(sets, 1), "", ...alignedColumns(pictures, 1)].join("\n"));
} finally {
  rmSync(work, { recursive: true, force: true });
}
