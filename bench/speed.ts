// Times whole commands, each in a process of its own, and the stages within a reduction. docs/performance.md holds the figures.
// Name parts to run only those: start, reduce, measure, report, and (not run unless named) many, largest.
// With --against=PATH/dist/cli/main.js, each reduction is also timed with that build, turn and turn about.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { median } from "../loaders/maths/averages.js";
import { compareWithMlMatrix } from "./speed/against-ml-matrix.js";
import { ARACAJU, GIBBOUS_FLAGS, largePicture, manyPictures } from "./speed/pictures.js";
import { node, type Run } from "./speed/process.js";

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const BIN = pathOf("../dist/cli/main.js");
const NOISY = pathOf("../data/campaigns/noisy");
const PRINCETON = pathOf("../../shared/public/photographs/princeton");
const { values, positionals } = parseArgs({ options: { against: { type: "string" } }, allowPositionals: true });
const work = mkdtempSync(join(tmpdir(), "selenet-bench-"));
const out = (name: string): string[] => ["--out", join(work, name)];

/** With `children`, one more run finds the memory of all its processes together. Every run starts with no cache. */
async function time(
  label: string,
  runs: number,
  args: string[],
  { children = false, until, against }: { children?: boolean; until?: RegExp; against?: string[] } = {},
): Promise<void> {
  const run = (command: string[], watch = false): Promise<Run> => {
    process.env.XDG_CACHE_HOME = mkdtempSync(join(work, "cache-"));
    return node(command, { watch, until });
  };
  const [results, others]: Run[][] = [[], []];
  for (let k = 0; k < runs; k++) {
    results.push(await run([BIN, ...args]));
    if (against) others.push(await run(against));
  }
  const seconds = results.map((result) => result.seconds);
  if (children) results.push(await run([BIN, ...args], true));
  const range = `${Math.min(...seconds).toFixed(2)}-${Math.max(...seconds).toFixed(2)}`;
  const peak = Math.max(...results.map((result) => result.megabytes));
  const ratio = against
    ? `  ${(median(seconds) / median(others.map((other) => other.seconds))).toFixed(2)} of the other's time`
    : "";
  console.log(
    `${label.padEnd(36)}${median(seconds).toFixed(2).padStart(7)} s  (${range}, ${runs} runs)  peak ${peak.toFixed(0)} MB${ratio}`,
  );
}

async function timeReduction(label: string, runs: number, simulation: string[] | null, stages = true): Promise<void> {
  const folder = simulation ? join(work, simulation.join("")) : NOISY;
  if (simulation) await node([BIN, "simulate", "--out", folder, ...simulation]);
  const against = values.against && stages ? [values.against, "reduce", folder, ...out("other")] : undefined;
  await time(`reduce, ${label}`, runs, ["reduce", folder, ...out("tables")], { against });
  if (!stages) return;
  const { stdout } = await node(["--import", "tsx", pathOf("speed/stages.ts"), folder, join(work, "tables")]);
  console.log(`    ${stdout.trim()}`);
}

const PARTS: Record<string, () => Promise<void>> = {
  async start() {
    await time("--help", 7, ["--help"]);
    await time("ephemeris", 7, ["ephemeris", "--time", "2010-12-20T01:42:29", "--json"]);
  },
  async reduce() {
    await timeReduction("noisy", 7, null);
    await timeReduction("10 times the craters", 3, ["--craters", "11620"]);
    await timeReduction("10 times the exposures", 3, ["--exposures", "1200"]);
    console.log(compareWithMlMatrix(NOISY));
  },
  async measure() {
    const princeton = ["measure", PRINCETON, "--site=-74.65,40.35,50", "--zone=-05:00", ...out("princeton")];
    if (existsSync(PRINCETON)) await time("measure, Princeton", 5, princeton);
    else console.log("Skipped Princeton: it needs ../shared.");
    await time("measure, Aracaju", 3, ["measure", ARACAJU, ...out("aracaju")]);
    await time("reduce, Aracaju as measured", 3, ["reduce", join(work, "aracaju"), ...out("tables")]);
    const large = await largePicture(join(work, "large.jpg"));
    await time("measure, 60 million pixels", 1, ["measure", large, ...GIBBOUS_FLAGS, ...out("large")]);
  },
  async report() {
    await time("report, noisy", 3, ["report", NOISY, ...out("site")], { children: true });
    await time("preview, Aracaju, until served", 3, ["preview", ARACAJU, "--port", "0"], {
      children: true,
      until: /http:/,
    });
  },
  async many() {
    for (const count of [10, 30, 100]) {
      const folder = await manyPictures(join(work, `${count}-pictures`), count);
      await time(`measure, ${count} pictures`, 1, ["measure", folder, ...GIBBOUS_FLAGS, ...out(`${count}`)]);
    }
  },
  largest: () => timeReduction("the largest campaign", 1, ["--craters", "5000", "--exposures", "2500"], false),
};

try {
  console.log(
    `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}. Medians; campaigns of tables are simulated.\n`,
  );
  for (const name of positionals.length > 0 ? positionals : ["start", "reduce", "measure", "report"])
    await PARTS[name]();
} finally {
  rmSync(work, { recursive: true, force: true });
}
