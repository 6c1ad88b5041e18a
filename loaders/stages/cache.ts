// Each data loader is a process of its own. They share finished stages here, keyed by what the stages were made from.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { deserialize, serialize } from "node:v8";
import { Folder, isCampaignFile } from "../campaign/folder.js";
import { sha256OfFile } from "../formats/write/content.js";
import { RECORD_NAME } from "../measure/record.js";
import type { ReduceFolderOptions } from "../publish/reduce-folder.js";
import { type InputFile, sha256Of } from "../reference/read-file.js";

/** loaders/ or dist/, whichever is running. */
export const CODE_FOLDER: string = fileURLToPath(new URL("..", import.meta.url));

const ENTRIES_KEPT = 4;
const SOURCES_NAME = "sources.json";

/** One campaign as it stood at one moment, in Framework's root folder. */
export interface Job extends ReduceFolderOptions {
  campaign: string;
  root: string;
  /** The folder of its finished stages. */
  entry: string;
}

export type Stage<Result> = (job: Job) => Promise<Result>;

/** Changes whenever a file in the folder does. Framework's own caches are left out. */
export function stampOfCode(folder: string): string {
  const hash = createHash("sha256");
  for (const item of fs.readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith("."))) {
    const path = join(folder, item.name);
    const { size, mtimeMs, ctimeMs } = fs.statSync(path);
    hash.update(`${item.name} ${item.isDirectory() ? stampOfCode(path) : [size, mtimeMs, ctimeMs]}\n`);
  }
  return hash.digest("hex").slice(0, 16);
}

function sha256OrNull(path: string): string | null {
  try {
    return sha256OfFile(path);
  } catch {
    return null;
  }
}

/**
 * The entry for a campaign's present content, which is new unless one fits. Its settings may name files anywhere, and
 * only reading it tells which; so an entry lists them, as the "direct mode" of ccache does.
 */
export function entryFor(campaign: string, root: string): string {
  const { path } = new Folder(campaign);
  const names = fs.readdirSync(path).filter((name) => isCampaignFile(name) || name === RECORD_NAME);
  const content = [stampOfCode(CODE_FOLDER), path, names, names.map((name) => sha256OrNull(join(path, name)))];
  const [store, key] = [join(root, ".observablehq", "stages"), sha256Of(Buffer.from(JSON.stringify(content)))];
  fs.mkdirSync(store, { recursive: true });
  const entries = fs.readdirSync(store).map((name) => join(store, name));
  const fitting = entries.find((entry) => {
    if (!entry.includes(key.slice(0, 16)) || !fs.existsSync(join(entry, SOURCES_NAME))) return false;
    return inputsOf(entry).every(({ path, sha256 }) => sha256OrNull(path) === sha256);
  });
  if (fitting) return fitting;
  // An entry with no finished reduction costs nothing, and must not push out one that a preview still serves.
  const finished = entries.filter((entry) => fs.existsSync(join(entry, SOURCES_NAME)));
  finished.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs);
  for (const old of finished.slice(ENTRIES_KEPT - 1)) fs.rmSync(old, { recursive: true, force: true });
  return fs.mkdtempSync(join(store, `${key.slice(0, 16)}-`));
}

/** Whole or not at all, since another loader may be looking. */
function writeWhole(path: string, content: string | Uint8Array): void {
  fs.writeFileSync(`${path}.${process.pid}`, content);
  fs.renameSync(`${path}.${process.pid}`, path);
}

export function recordInputs(entry: string, inputs: readonly InputFile[]): void {
  writeWhole(join(entry, SOURCES_NAME), JSON.stringify(inputs));
}

export function inputsOf(entry: string): InputFile[] {
  return JSON.parse(fs.readFileSync(join(entry, SOURCES_NAME), "utf8"));
}

/** `work`, done once for each entry. A name that is a function tells what else the result depends on. */
export function stage<Result>(name: string | ((job: Job) => string), work: Stage<Result>): Stage<Result> {
  return async (job) => {
    const path = join(job.entry, typeof name === "string" ? name : name(job));
    if (fs.existsSync(path)) return deserialize(fs.readFileSync(path));
    const result = await work(job);
    writeWhole(path, serialize(result));
    return result;
  };
}
