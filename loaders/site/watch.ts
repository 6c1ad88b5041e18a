import { readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout } from "node:timers/promises";

const POLL_MS = 250;

/** What each watched file looked like, by its path. A file that is absent has an empty stamp. */
export type Stamps = Map<string, string>;

function stampOf(path: string): string {
  try {
    const status = statSync(path);
    return status.isFile() ? `${status.size} ${status.mtimeMs} ${status.ctimeMs}` : "";
  } catch {
    return "";
  }
}

function filesIn(folder: string): string[] {
  try {
    // Not the lock, swap and backup files of editors and spreadsheets.
    return readdirSync(folder).flatMap((name) => (/^[.~#]|~$/.test(name) ? [] : resolve(folder, name)));
  } catch {
    return [];
  }
}

/** The files in some folders, and others that may lie anywhere. */
export function stampsOf(folders: readonly string[], others: Iterable<string> = []): Stamps {
  return new Map([...folders.flatMap(filesIn), ...others].map((path) => [path, stampOf(path)]));
}

const differs = (now: Stamps, before: Stamps): boolean =>
  [...now].some(([path, stamp]) => stamp !== (before.get(path) ?? ""));

/**
 * Waits until the files differ from `known` and have stopped changing, and returns what they look like then. Polling
 * sees what file events miss: editors that save by renaming, network drives, and files outside the folder.
 */
export async function nextChange(folders: readonly string[], known: Stamps): Promise<Stamps> {
  for (let previous = known; ;) {
    await setTimeout(POLL_MS);
    const now = stampsOf(folders, known.keys());
    if (differs(now, known) && !differs(now, previous)) return now;
    previous = now;
  }
}
