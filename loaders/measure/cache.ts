import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { packageVersion } from "../reference/paths.js";
import { sha256Of } from "../reference/read-file.js";
import type { Job, Outcome } from "./job.js";

/** Raise this with any change to what a picture gives, between releases too. */
const REVISION = 2;
const HASH_LENGTH = 64;

/** Where the system keeps a user's caches, unless XDG_CACHE_HOME says otherwise. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: windows } = process.env;
  if (chosen && isAbsolute(chosen)) return join(chosen, "selenet");
  if (process.platform === "win32" && windows) return join(windows, "selenet", "cache");
  return join(homedir(), process.platform === "darwin" ? join("Library", "Caches") : ".cache", "selenet");
}

/** Named after all that the outcome depends on. */
function pathOf({ source, starList, match, craters, terrain }: Job): string {
  const { sha256, time, timeFrom, site, weather } = source;
  const against = [starList?.sha256, match, craters.sha256, terrain?.sha256];
  const key = JSON.stringify([packageVersion(), REVISION, sha256, time, timeFrom, site, weather, ...against]);
  return join(cacheFolder(), "pictures", sha256Of(Buffer.from(key)));
}

/** Null where there is none, or it is damaged. */
export function recall(job: Job): Outcome | null {
  try {
    const bytes = readFileSync(pathOf(job));
    const body = bytes.subarray(HASH_LENGTH);
    return bytes.toString("latin1", 0, HASH_LENGTH) === sha256Of(body) ? (deserialize(body) as Outcome) : null;
  } catch {
    return null;
  }
}

/** False if the cache cannot be written, which costs only time. */
export function remember(job: Job, outcome: Outcome): boolean {
  const [path, body] = [pathOf(job), serialize(outcome)];
  try {
    mkdirSync(join(path, ".."), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, Buffer.concat([Buffer.from(sha256Of(body)), body]));
    renameSync(`${path}.${process.pid}`, path);
    return true;
  } catch {
    return false;
  }
}
