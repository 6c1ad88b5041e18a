import { lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { sha256OfFile } from "../formats/write/content.js";
import { type FileHash, MAX_RECORD_BYTES } from "./output-record.js";
import { parentsOf } from "./plan-output.js";

/**
 * The renames of one replacement, in order: `outgoing` from the folder to the work folder's old/, then `incoming` from
 * its new/ to the folder. It is written before the first of them, so that a later run can undo those that were made.
 */
export interface Journal {
  outgoing: string[];
  incoming: FileHash[];
}

const JOURNAL_NAME = "journal.json";
const WORK_NAME = /^\.selenet-([a-z]+)-(\d+)-\w{6}$/;
/** Process numbers are used again, after a restart above all. No replacement pauses for this long. */
const LONGEST_WORK_MS = 30 * 60_000;

const statsOf = (path: string): ReturnType<typeof lstatSync> => lstatSync(path, { throwIfNoEntry: false });

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** The work folders of runs that were killed. */
export function abandonedIn(folder: string, kind?: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const [match, work] = [WORK_NAME.exec(entry.name), join(folder, entry.name)];
    if (!match || !entry.isDirectory() || (kind && match[1] !== kind)) return [];
    return isRunning(Number(match[2])) && Date.now() - Number(statsOf(work)?.mtimeMs) < LONGEST_WORK_MS ? [] : [work];
  });
}

export function writeJournal(work: string, journal: Journal): void {
  writeFileSync(join(work, JOURNAL_NAME), JSON.stringify(journal));
}

/** Null where there is none, or it was cut short, in which case nothing had been renamed. */
function readJournal(work: string): Journal | null {
  try {
    const path = join(work, JOURNAL_NAME);
    if (!statsOf(path)?.isFile() || lstatSync(path).size > MAX_RECORD_BYTES) return null;
    const { outgoing, incoming } = JSON.parse(readFileSync(path, "utf8")) as Journal;
    return outgoing.every(isInsideName) && incoming.every(({ name }) => isInsideName(name))
      ? { outgoing, incoming }
      : null;
  } catch {
    return null;
  }
}

/** The folder may have come from anyone, and a link on the way could lead out of it. */
function isDirect(root: string, name: string): boolean {
  return parentsOf(name).every((parent) => statsOf(join(root, parent))?.isDirectory() !== false);
}

export function move(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  renameSync(from, to);
}

export function removeEmptyParents(folder: string, names: readonly string[]): void {
  const deepestFirst = [...new Set(names.filter((name) => isDirect(folder, name)).flatMap(parentsOf))].sort(
    (a, b) => b.length - a.length,
  );
  for (const parent of deepestFirst) {
    const path = join(folder, parent);
    if (statsOf(path)?.isDirectory() && readdirSync(path).length === 0) rmdirSync(path);
  }
}

/** In this order a half-emptied work folder is never misread. */
export function discard(work: string): void {
  for (const part of ["old", JOURNAL_NAME, ""]) rmSync(join(work, part), { recursive: true, force: true });
}

/** Undoes the renames that were made, last first, and may itself be stopped and run again. Nobody else's file is touched. */
export function rollBack(folder: string, work: string, { outgoing, incoming }: Journal): void {
  const direct = (name: string, side: string): boolean => isDirect(folder, name) && isDirect(work, `${side}/${name}`);
  for (const { name, sha256 } of [...incoming].reverse()) {
    const [path, staged] = [join(folder, name), join(work, "new", name)];
    if (direct(name, "new") && !statsOf(staged) && statsOf(path)?.isFile() && sha256OfFile(path) === sha256)
      move(path, staged);
  }
  for (const name of [...outgoing].reverse()) {
    const [path, kept] = [join(folder, name), join(work, "old", name)];
    if (direct(name, "old") && statsOf(kept)?.isFile() && !statsOf(path)) move(kept, path);
  }
  removeEmptyParents(
    folder,
    incoming.map(({ name }) => name),
  );
  discard(work);
}

/**
 * Where a run was killed while it replaced the output in `folder`, puts the earlier output back, unless the new one
 * had all arrived. Every command that reads or writes an output folder calls this first. True if it restored any.
 */
export function recoverOutput(folder: string): boolean {
  let restored = false;
  try {
    for (const work of abandonedIn(folder)) {
      const journal = readJournal(work);
      const unfinished = journal?.incoming.some(({ name }) => statsOf(join(work, "new", name)));
      if (journal && !unfinished) removeEmptyParents(folder, journal.outgoing);
      if (journal && unfinished) rollBack(folder, work, journal);
      // Old files without a journal may be an earlier release's only copy, and stay until they are replaced.
      else if (journal || !statsOf(join(work, "old"))) discard(work);
      restored ||= unfinished === true;
    }
  } catch (error) {
    // A folder that is absent or cannot be changed is for the caller to report, if it needs it.
    if (!/^E(?:NOENT|NOTDIR|ACCES|PERM|ROFS)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
  return restored;
}
