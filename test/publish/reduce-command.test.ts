import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { beforeAll, expect, test } from "vitest";
import { SCHEMA } from "../../loaders/schema/index.js";
import { BIN, scratchFolders, selenet } from "../support/cli.js";
import { campaignPath, ROOT } from "../support/paths.js";

const scratch = scratchFolders();
const ALL = ["--csv", "--votable", "--mrt"];
const sha256 = (path: string) => createHash("sha256").update(readFileSync(path)).digest("hex");
const hashesOf = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder, { withFileTypes: true }).map((entry) => [
      entry.name,
      entry.isFile() && sha256(join(folder, entry.name)),
    ]),
  );
const PLAIN_FILES = ["manifest.json", ...Object.keys(SCHEMA).map((name) => `${name}.parquet`)].sort();

function copyOf(folder: string) {
  const copy = scratch();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

const out = scratch();
let run: ReturnType<typeof selenet>;
beforeAll(() => {
  run = selenet(["reduce", campaignPath("single"), "--out", out, ...ALL]);
});

test("the catalogue in the files is the truth, and the summary says that it is simulated", () => {
  expect(run.status).toBe(0);
  expect(run.stdout).toMatch(/\(simulated data\)\n.*\nindependent: (\d+) of \1 craters solved/);
  const truth = csvParse(readFileSync(join(campaignPath("single"), "truth", "craters.csv"), "utf8"));
  const rows = csvParse(readFileSync(join(out, "catalogue.csv"), "utf8"));
  expect(rows).toHaveLength(2 * truth.length);
  for (const row of rows) {
    expect(Math.abs(+row.xi_km - +truth.find(({ id }) => id === row.id)!.xi_km)).toBeLessThan(0.001);
    expect([row.simulated, row.ephemeris]).toEqual(["true", "DE405"]);
  }
});

test("the manifest holds the hash of every input, reference file and output", () => {
  const manifest = JSON.parse(readFileSync(join(out, "manifest.json"), "utf8"));
  const listed = (files: any[]) => Object.fromEntries(files.map(({ name, sha256 }) => [name, sha256]));
  expect({ ...listed(manifest.inputs), truth: false }).toEqual(hashesOf(campaignPath("single")));
  expect({ ...listed(manifest.outputs), "manifest.json": expect.any(String) }).toEqual(hashesOf(out));
  expect(manifest.reference).toHaveLength(3);
  expect(hashesOf(join(ROOT, "data", "reference"))).toMatchObject(listed(manifest.reference));
  expect(manifest).toMatchObject({ format: 1, simulated: true, settings: { time: { scale: "UTC" } } });
});

test("the same campaign gives the same bytes from another folder, and may be named by its campaign.yaml", () => {
  const again = scratch();
  expect(selenet(["reduce", "campaign.yaml", "-o", again, ...ALL], copyOf(campaignPath("single"))).status).toBe(0);
  expect(hashesOf(again)).toEqual(hashesOf(out));
});

test("a run without exports removes those of the run before, and nothing else", () => {
  const folder = copyOf(out);
  writeFileSync(join(folder, "notes.csv"), "mine");
  expect(selenet(["reduce", campaignPath("single"), "--out", "."], folder).status).toBe(0);
  expect(readdirSync(folder).sort()).toEqual([...PLAIN_FILES, "notes.csv"].sort());
});

test("the campaign's own folder takes Parquet, twice, but not CSV", () => {
  const folder = copyOf(campaignPath("single"));
  const before = hashesOf(folder);
  const runs = [[], [], ["--csv"]].map((flags) => selenet(["reduce", ".", "--out", ".", ...flags], folder));
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 1]);
  expect(runs[2].stderr).toContain("this folder holds a campaign");
  expect(hashesOf(folder)).toMatchObject(before);
});

test("bad input exits 1 with file and line, no stack trace, and the earlier output whole", () => {
  const [campaign, folder] = [copyOf(campaignPath("single")), copyOf(out)];
  appendFileSync(join(campaign, "craters.csv"), "only-an-id\n");
  const { status, stdout, stderr } = selenet(["reduce", campaign, "--out", folder]);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(/^(error: craters.csv:\d+: .*\n)+$/);
  expect(hashesOf(folder)).toEqual(hashesOf(out));
});

test("a folder that cannot be made exits 1 in one line", () => {
  const { status, stderr } = selenet(["reduce", campaignPath("single"), "--out", join(out, "manifest.json", "below")]);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: .*manifest.json.*\n$/);
});

test.each([
  [[], 2, "stderr"],
  [["reduse"], 2, "stderr"],
  [["reduce", "campaign"], 2, "stderr"],
  [["reduce", "campaign", "--out", "x", "--xls"], 2, "stderr"],
  [["reduce", "--help"], 0, "stdout"],
  [["--version"], 0, "stdout"],
] as const)("selenet %j exits %i and writes to %s alone", (args, status, stream) => {
  expect(selenet([...args])).toEqual({ status, stdout: "", stderr: "", [stream]: expect.stringMatching(/\w/) });
});

test("a closed pipe is no failure", async () => {
  const folder = scratch();
  const child = spawn(process.execPath, [BIN, "reduce", campaignPath("single"), "--out", folder]);
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(readdirSync(folder).sort()).toEqual(PLAIN_FILES);
});
