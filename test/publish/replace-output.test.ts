import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join, relative } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { InputError } from "../../loaders/problems.js";
import { recoverOutput } from "../../loaders/publish/journal.js";
import { measure } from "../../loaders/publish/measure-pictures.js";
import { checkOutputFolder, replaceOutput } from "../../loaders/publish/replace-output.js";
import { filesIn, fill, smallMoon, TAKEN } from "../measure/small-pictures.js";
import { scratchFolders } from "../support/cli.js";

/** Runs before each change to the disk, so that a test can fail it or look at what a kill would leave. */
const disk = vi.hoisted(() => ({ beforeChange: () => {} }));
vi.mock("node:fs", async (original) => {
  const real: any = await original();
  const watched = ["renameSync", "writeFileSync", "rmSync"].map((name) => [
    name,
    (...args: unknown[]) => (disk.beforeChange(), real[name](...args)),
  ]);
  return { ...real, ...Object.fromEntries(watched) };
});
afterEach(() => {
  disk.beforeChange = () => {};
});

const scratch = scratchFolders();
const RECORD = ".selenet-report.json";
const OLD = { "index.html": "old page", "data/a.txt": "old a", "stale/deep/b.txt": "old b", "same.txt": "same" };
const NEW = { "index.html": "new page", "data/a.txt": "new a", "fresh/c.txt": "new c", "same.txt": "same" };
const write = (folder: string, files: Record<string, string>, options = {}) =>
  replaceOutput(folder, new Map(Object.entries(files)), { kind: "report", ...options });

function contentsOf(folder: string): Record<string, string> {
  const paths = fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name));
  const files = paths.filter((path) => fs.lstatSync(path).isFile());
  const entries = files.map((path) => [relative(folder, path).replaceAll("\\", "/"), fs.readFileSync(path, "utf8")]);
  return Object.fromEntries(entries.filter(([name]) => !name.endsWith(RECORD)));
}

function folderWithOld() {
  const folder = scratch();
  write(folder, OLD);
  return folder;
}

test("new output replaces the old, stale files and their folders go, and the user's files stay", () => {
  const folder = folderWithOld();
  fs.writeFileSync(join(folder, "data", "notes.txt"), "mine");
  write(folder, NEW);
  expect(contentsOf(folder)).toEqual({ ...NEW, "data/notes.txt": "mine" });
  expect(fs.readdirSync(folder).sort()).toEqual([RECORD, "data", "fresh", "index.html", "same.txt"]);
});

test("a clash with the user's file, or with one that they edited, changes nothing and names both", () => {
  const folder = folderWithOld();
  fs.mkdirSync(join(folder, "fresh"));
  fs.writeFileSync(join(folder, "fresh", "c.txt"), "mine");
  fs.writeFileSync(join(folder, "index.html"), "edited");
  expect(() => write(folder, NEW)).toThrow(InputError);
  expect(() => write(folder, NEW)).toThrow(
    /index.html: selenet wrote this, but finds it changed.*\n.*c.txt: selenet did not write/,
  );
  expect(contentsOf(folder)).toEqual({ ...OLD, "index.html": "edited", "fresh/c.txt": "mine" });
});

test("a stale file stays once the user has edited it, or the campaign reads it", () => {
  const folder = folderWithOld();
  fs.writeFileSync(join(folder, "stale", "deep", "b.txt"), "edited");
  const inputPaths = [join(folder, "data", "a.txt")];
  expect(() => write(folder, NEW, { inputPaths })).toThrow(/a.txt: the campaign reads this file/);
  write(folder, {}, { inputPaths });
  expect(contentsOf(folder)).toEqual({ "stale/deep/b.txt": "edited", "data/a.txt": "old a" });
});

test("output of another kind is not stale", () => {
  const folder = scratch();
  write(folder, { "campaign.yaml": "title" }, { kind: "campaign" });
  write(folder, NEW);
  expect(contentsOf(folder)["campaign.yaml"]).toBe("title");
});

test("the folder may be a link, or not exist yet, but may not be a file", () => {
  const [target, parent] = [folderWithOld(), scratch()];
  fs.symlinkSync(target, join(parent, "link"), "junction");
  write(join(parent, "link"), NEW);
  write(join(parent, "a", "b"), NEW);
  expect([contentsOf(target), contentsOf(join(parent, "a", "b"))]).toEqual([NEW, NEW]);
  expect(fs.lstatSync(join(parent, "link")).isSymbolicLink()).toBe(true);
  expect(() => write(join(target, "index.html"), NEW)).toThrow("expected a folder for the output, found a file");
});

test("neither a record nor a link leads outside the folder", () => {
  const parent = scratch();
  const folder = join(parent, "out");
  fs.mkdirSync(folder);
  fs.mkdirSync(join(parent, "beside"));
  fs.writeFileSync(join(parent, "beside", "a.txt"), "mine");
  fs.symlinkSync(join(parent, "beside"), join(folder, "data"), "junction");
  const sha256 = createHash("sha256").update("mine").digest("hex");
  const names = ["../beside/a.txt", "..\\beside\\a.txt", join(parent, "beside", "a.txt"), "data/a.txt", "", "."];
  const outputs = names.map((name) => ({ name, sha256 }));
  fs.writeFileSync(join(folder, RECORD), JSON.stringify({ generator: "selenet", outputs }));
  expect(() => write(folder, NEW)).toThrow(/data: selenet needs a real folder/);
  write(folder, { "index.html": "page" });
  expect(contentsOf(join(parent, "beside"))).toEqual({ "a.txt": "mine" });
  expect(() => write(folder, { "../x": "" })).toThrow("leads outside");
});

test("a write or rename that fails at any step leaves the earlier output whole", () => {
  // Four files are staged, the journal is written, four files are renamed out and four renamed in.
  for (let failAt = 1; failAt <= 13; failAt++) {
    const folder = folderWithOld();
    const record = fs.readFileSync(join(folder, RECORD), "utf8");
    let step = 0;
    disk.beforeChange = () => {
      if (++step === failAt) throw new Error("the disk is full");
    };
    expect(() => write(folder, NEW)).toThrow("the disk is full");
    expect([contentsOf(folder), fs.readFileSync(join(folder, RECORD), "utf8")]).toEqual([OLD, record]);
  }
});

test("a kill at any step loses no old file until the new are all there, mixes no runs, and the next run tidies up", () => {
  const folder = folderWithOld();
  const snapshots: string[] = [];
  disk.beforeChange = () => {
    snapshots.push(scratch());
    fs.cpSync(folder, snapshots.at(-1)!, { recursive: true });
  };
  write(folder, NEW);
  disk.beforeChange = () => {};

  expect(snapshots).toHaveLength(16);
  for (const snapshot of snapshots) {
    const left = Object.entries(contentsOf(snapshot));
    const visible = Object.fromEntries(left.filter(([name]) => !name.startsWith(".")));
    const kept = fs.existsSync(join(snapshot, RECORD)) && visible["index.html"] === NEW["index.html"] ? NEW : OLD;
    expect(left.map(([, text]) => text)).toEqual(expect.arrayContaining(Object.values(kept)));
    expect(Object.values(visible).join()).not.toMatch(/old.*new|new.*old/);
    if (fs.existsSync(join(snapshot, RECORD))) expect([OLD, NEW]).toContainEqual(visible);
    write(snapshot, { "index.html": "third page" });
    expect(contentsOf(snapshot)).toEqual({ "index.html": "third page" });
  }
});

/** Nothing more reaches the disk after `steps` changes, as in a kill. True if the work was cut short. */
function killedAfter(steps: number, work: () => void) {
  disk.beforeChange = () => {
    if (steps-- <= 0) throw new Error("killed");
  };
  try {
    work();
    return false;
  } catch (error) {
    expect((error as Error).message).toBe("killed");
    return true;
  } finally {
    disk.beforeChange = () => {};
  }
}

const allOf = (folder: string) => [
  contentsOf(folder),
  fs.readFileSync(join(folder, RECORD), "utf8"),
  fs.readdirSync(folder).sort(),
];

test("after a kill at any step, the next command leaves the old output whole or the new, even if it is killed too", () => {
  const fresh = scratch();
  write(fresh, NEW);
  const [old, renewed] = [allOf(folderWithOld()), allOf(fresh)];
  for (let steps = 0; steps < 16; steps++) {
    const folder = folderWithOld();
    expect(killedAfter(steps, () => write(folder, NEW))).toBe(true);
    for (let more = 0; killedAfter(more, () => checkOutputFolder(folder)); more++);
    expect(allOf(folder), `after ${steps} steps`).toEqual(steps < 13 ? old : renewed);
  }
});

test("restoring spares a file that the user has put there since", () => {
  const folder = folderWithOld();
  killedAfter(11, () => write(folder, NEW));
  fs.writeFileSync(join(folder, "index.html"), "mine");
  expect(recoverOutput(folder)).toBe(true);
  expect(contentsOf(folder)).toEqual({ ...OLD, "index.html": "mine" });
});

test("the work of a run that is still going is left alone, unless it is long stale", () => {
  const folder = folderWithOld();
  killedAfter(7, () => write(folder, NEW));
  const work = join(folder, `.selenet-report-${process.ppid}-abcdef`);
  fs.renameSync(
    join(
      folder,
      fs.readdirSync(folder).find((name) => name.startsWith(".selenet-report-"))!,
    ),
    work,
  );
  expect(recoverOutput(folder)).toBe(false);
  fs.utimesSync(work, 0, 0);
  expect([recoverOutput(folder), contentsOf(folder)]).toEqual([true, OLD]);
});

test("a journal from elsewhere moves nothing outside its folder", () => {
  const parent = scratch();
  const work = join(parent, "out", `.selenet-report-${process.pid}-abcdef`);
  fs.mkdirSync(join(parent, "beside"));
  fs.writeFileSync(join(parent, "beside", "a.txt"), "mine");
  for (const name of ["../beside/a.txt", "link/a.txt"]) {
    fs.mkdirSync(join(work, "new", "waiting"), { recursive: true });
    if (name.startsWith("link"))
      for (const link of ["../link", "old"]) fs.symlinkSync(join(parent, "beside"), join(work, link), "junction");
    const sha256 = createHash("sha256").update("mine").digest("hex");
    fs.writeFileSync(
      join(work, "journal.json"),
      JSON.stringify({
        outgoing: ["a.txt"],
        incoming: [
          { name, sha256 },
          { name: "waiting", sha256 },
        ],
      }),
    );
    recoverOutput(join(parent, "out"));
    expect(contentsOf(join(parent, "beside"))).toEqual({ "a.txt": "mine" });
  }
});

test("a kill at any step of measure --add leaves the edited campaign or the joined one, and the next run finishes", async () => {
  const out = scratch();
  await measure(await fill(scratch(), { "a.jpg": smallMoon() }), { ...TAKEN, out });
  fs.appendFileSync(join(out, "campaign.yaml"), "# Mine\n");
  fs.appendFileSync(join(out, "lunar-plates.csv"), "# Mine too\n");
  const night = await fill(scratch(), { "b.jpg": smallMoon(340, 90) });
  const add = (folder: string) => measure(night, { ...TAKEN, time: "2020-07-11T04:20:51Z", out: folder, add: true });
  const [before, snapshots] = [filesIn(out), [] as string[]];
  disk.beforeChange = () => {
    snapshots.push(scratch());
    fs.cpSync(out, snapshots.at(-1)!, { recursive: true });
  };
  await add(out);
  disk.beforeChange = () => {};

  const after = filesIn(out);
  const tablesOf = (files: Record<string, string>) =>
    Object.entries(files).filter(([name]) => /^[\w-]+\.(csv|yaml)$/.test(name));
  const torn = snapshots.filter((snapshot) => !fs.existsSync(join(snapshot, "campaign.yaml")));
  expect(torn.length).toBeGreaterThan(10);
  await add(torn[10]);
  expect(filesIn(torn[10])).toEqual(after);
  for (const snapshot of snapshots) {
    if (!torn.includes(snapshot)) expect([before, after].map(tablesOf)).toContainEqual(tablesOf(filesIn(snapshot)));
    recoverOutput(snapshot);
    expect([before, after]).toContainEqual(filesIn(snapshot));
  }
});
