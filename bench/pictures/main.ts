// Measures real and simulated pictures against what is known of them. docs/accuracy.md holds the figures.
// It needs the test pictures in ../shared. Name parts to run only those: real, wave, absolute.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cratersOnTerrain } from "../../loaders/measure/gazetteer.js";
import { InputError } from "../../loaders/problems.js";
import type { MeasureOptions } from "../../loaders/publish/measure-pictures.js";
import { PACKAGE_ROOT } from "../../loaders/reference/paths.js";
import { acrossTheSky, againstDeformedMoon, againstTrueStars } from "./absolute.js";
import { measured } from "./measured.js";
import { scatterOfFirst } from "./scatter.js";
import { waveResponse } from "./wave.js";

type Options = Omit<MeasureOptions, "out">;

const SHARED = join(PACKAGE_ROOT, "..", "shared");
const at = (longitudeDeg: number, latitudeDeg: number, zone?: string): Options => ({
  site: { longitudeDeg, latitudeDeg, heightM: 20 },
  zone,
});
const [LONDON, FIFE, ARACAJU] = [at(-0.1, 51.5, "+01:00"), at(-2.8, 56.3, "Z"), at(-37.1, -11)];
const PRINCETON = at(-74.65, 40.35, "-05:00");

/** With the count and the scatter that a plain NumPy script reaches, where it has them. */
const PICTURES: [name: string, options: Options, count?: number, scatterPx?: number][] = [
  ["aracaju/2020-03-09.png", {}, 4480, 0.16],
  ["aracaju/2020-07-11.png", {}, 2755, 0.15],
  ["aracaju/2020-11-25.jpg", {}, 3690, 0.21],
  ["aracaju/2021-10-10.jpg", {}, 927, 0.37],
  ["princeton/2010-12-19.jpg", PRINCETON, 4529, 0.42],
  ["london/2014-12-29.jpg", LONDON, 2729, 0.5],
  ["london/2015-01-06.jpg", LONDON, 4373, 0.43],
  ["london/2015-02-28.jpg", LONDON, 1836, 0.77],
  ["london/2015-03-06.jpg", LONDON, 423, 1.65],
  ["stony-brook/2021-05-19.jpg", {}, 2677, 0.23],
  ["stony-brook/2020-06-06.jpg", {}, 4489, 0.52],
  ["phone/2024-10-17.jpg", {}, 4307, 0.8],
  ["phone/2022-01-19.jpg", {}, 1282, 1.8],
  ["phone/2022-07-14.jpg", {}, 1794, 1.5],
  ["phone/2023-12-27.jpg", {}],
  ["eclipse-2019/2019-01-21.jpg", FIFE, 2219, 0.95],
  // Its site is unknown, and this one is a guess.
  ["eclipse-2018/2018-01-31.jpg", at(116.4, 39.9, "+08:00")],
  ["awkward/crescent-off-frame.jpg", FIFE, 571, 2.0],
  ["awkward/wrong-date.png", { ...ARACAJU, time: "2022-11-11T02:31:00Z" }],
  ["awkward/wrong-date.png", { ...ARACAJU, time: "2022-11-10" }],
];

const pathOf = (name: string): string =>
  name.startsWith("aracaju")
    ? join(PACKAGE_ROOT, "data", "pictures", name)
    : join(SHARED, "public", "photographs", name);

async function real(): Promise<void> {
  console.log("Picture | km a pixel | Craters | of the script's | Scatter, px | of the script's | Stars | Time used");
  for (const [name, options, count, scatterPx] of PICTURES) {
    try {
      const { out, rows, pictures } = await measured(pathOf(name), options);
      const [{ kmPerPx, stars, timeUtc, timeSigmaS }, ours] = [pictures[0], scatterOfFirst(out, rows("crater"))];
      const share = (value: number, script?: number): string => (script ? (value / script).toFixed(2) : "");
      const time = timeSigmaS ? `${timeUtc} ± ${timeSigmaS.toFixed(0)} s` : "";
      const figures = [
        ours.count,
        share(ours.count, count),
        ours.scatterPx.toFixed(2),
        share(ours.scatterPx, scatterPx),
      ];
      console.log([name, kmPerPx.toFixed(1), ...figures, stars || "", time].join(" | "));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.log(`${name} | refused: ${error.problems[0].message}`);
    }
  }
}

async function wave(): Promise<void> {
  for (const [name, options] of [
    ["aracaju/2020-11-25.jpg", { ...ARACAJU, time: "2020-11-25T23:04:42Z" }],
    ["princeton/2010-12-19.jpg", { ...PRINCETON, time: "2010-12-20T01:42:29Z" }],
  ] as const) {
    const before = (await measured(pathOf(name), options)).rows("crater");
    for (const wavelengthPx of [60, 120, 300]) {
      const response = await waveResponse(pathOf(name), before, wavelengthPx, options);
      console.log(`${name}: a wave of 1 px, ${wavelengthPx} px long, gives back ${response.toFixed(2)}`);
    }
  }
}

async function absolute(): Promise<void> {
  const folder = join(SHARED, "photographs", "simulated");
  const { out, rows, absolute: withoutControl } = await measured(folder);
  console.log("Simulated stars:", againstTrueStars(rows("star"), join(folder, "truth")));
  console.log("Simulated craters (depth, east, north):", {
    withoutControl,
    ...againstDeformedMoon(out, join(folder, "truth")),
  });
  const eclipse = join(SHARED, "public", "eclipse-2019-tables");
  console.log("Seven sites, from the gazetteer's places on the terrain:", acrossTheSky(eclipse, cratersOnTerrain()));
  console.log("The same, on the bare sphere:", acrossTheSky(eclipse));
}

if (!existsSync(SHARED)) throw new Error("This benchmark needs the test pictures in ../shared.");
const asked = process.argv.slice(2);
for (const [name, part] of Object.entries({ real, wave, absolute })) {
  if (asked.length === 0 || asked.includes(name)) await part();
}
