// Times whole commands, each in a process of its own, and the stages within a reduction. docs/performance.md holds the figures.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "../loaders/maths/averages.js";
import { compareWithMlMatrix } from "./speed/against-ml-matrix.js";

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const BIN = pathOf("../dist/cli/main.js");
const NOISY = pathOf("../data/campaigns/noisy");
const REPORT_MEMORY = `data:text/javascript,process.on("exit",()=>console.error("\\npeak",process.resourceUsage().maxRSS))`;

function node(args: string[]): { seconds: number; megabytes: number; stdout: string } {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, ...args], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${args.join(" ")} failed:\n${stderr}`);
  return {
    seconds: (performance.now() - started) / 1000,
    megabytes: Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) / 1024,
    stdout,
  };
}

function time(label: string, runs: number, args: string[]): void {
  const results = Array.from({ length: runs }, () => node([BIN, ...args]));
  const seconds = results.map((result) => result.seconds);
  const range = `${Math.min(...seconds).toFixed(2)}-${Math.max(...seconds).toFixed(2)}`;
  const peak = Math.max(...results.map((result) => result.megabytes));
  console.log(
    `${label.padEnd(32)}${median(seconds).toFixed(2).padStart(7)} s  (${range}, ${runs} runs)  peak ${peak.toFixed(0)} MB`,
  );
}

const work = mkdtempSync(join(tmpdir(), "selenet-bench-"));
try {
  console.log(
    `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}. Medians; all campaigns are simulated.\n`,
  );
  time("--help", 7, ["--help"]);
  time("ephemeris", 7, ["ephemeris", "--time", "2010-12-20T01:42:29", "--json"]);

  const campaigns: [label: string, runs: number, simulation: string[] | null][] = [
    ["noisy", 7, null],
    ["10 times the craters", 3, ["--craters", "11620"]],
    ["10 times the exposures", 3, ["--exposures", "1200"]],
  ];
  for (const [label, runs, simulation] of campaigns) {
    const folder = simulation ? join(work, simulation[0].slice(2)) : NOISY;
    if (simulation) node([BIN, "simulate", "--out", folder, ...simulation]);
    time(`reduce, ${label}`, runs, ["reduce", folder, "--out", join(work, "tables")]);
    console.log(
      `    ${node(["--import", "tsx", pathOf("speed/stages.ts"), folder, join(work, "tables")]).stdout.trim()}`,
    );
  }
  time("report, noisy", 3, ["report", NOISY, "--out", join(work, "site")]);
  console.log(`\n${compareWithMlMatrix(NOISY)}`);
} finally {
  rmSync(work, { recursive: true, force: true });
}
