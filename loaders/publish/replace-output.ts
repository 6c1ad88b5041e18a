import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { inputError } from "../problems.js";
import { type Content, writeContent } from "../formats/write/content.js";
import { isInsideName, readRecord, recordName, recordOf } from "./output-record.js";
import { parentsOf, planOutput } from "./plan-output.js";

export interface OutputOptions {
  /** A lower-case word such as `report`. Only files of the same kind are replaced. `tables` has its manifest as its record. */
  kind: string;
  /** Files that the output was made from, which must stay even if selenet once wrote them. */
  inputPaths?: readonly string[];
}

type Move = readonly [from: string, to: string];

/** Throws unless `folder` is a folder or can become one. Call it before long work, too. */
export function checkOutputFolder(folder: string): void {
  if (!folder) throw inputError("output", "the output folder has no name.");
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw inputError("output", "expected a folder for the output, found a file.", { file: folder });
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** The work folders of runs that were killed. */
function abandonedIn(folder: string, kind: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const match = new RegExp(`^\\.selenet-${kind}-(\\d+)-\\w{6}$`).exec(entry.name);
    return match && entry.isDirectory() && !isRunning(Number(match[1])) ? [join(folder, entry.name)] : [];
  });
}

/** Holds back Ctrl-C and its kin, which would otherwise end the process in the middle of `work`. */
function uninterrupted(work: () => void): void {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"].filter((signal) => process.listenerCount(signal) === 0);
  const ignore = (): void => {};
  for (const signal of signals) process.on(signal, ignore);
  try {
    work();
  } finally {
    for (const signal of signals) process.off(signal, ignore);
  }
}

/** Stages the new files and makes the moves, or makes none. The work folder stays only if it holds the sole copy of a file. */
function commit(work: string, stage: () => void, moves: readonly Move[]): void {
  let done = 0;
  try {
    stage();
    for (const [, to] of moves) mkdirSync(dirname(to), { recursive: true });
    for (; done < moves.length; done++) renameSync(...moves[done]);
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) renameSync(to, from);
    rmSync(work, { recursive: true, force: true });
    throw error;
  }
}

function removeEmptyParents(folder: string, names: readonly string[]): void {
  const deepestFirst = [...new Set(names.flatMap(parentsOf))].sort((a, b) => b.length - a.length);
  for (const parent of deepestFirst) {
    if (!readdirSync(join(folder, parent)).length) rmdirSync(join(folder, parent));
  }
}

/**
 * Makes `folder` hold `contents` in place of selenet's earlier output of that kind, and touches nothing else in it.
 * Everything is written aside first. Then the old files are renamed out and the new ones in, so that even a kill in
 * that instant leaves no mixture of two runs, and leaves the old files in the work folder.
 */
export function replaceOutput(
  folder: string,
  contents: ReadonlyMap<string, Content | string>,
  { kind, inputPaths = [] }: OutputOptions,
): void {
  const files = new Map<string, Content>();
  for (const [name, content] of contents) {
    if (!isInsideName(name)) throw new Error(`The output name ${name} leads outside its folder`);
    files.set(name, typeof content === "string" ? Buffer.from(content) : content);
  }
  const record = recordName(kind);
  if (!files.has(record)) files.set(record, recordOf(files));

  checkOutputFolder(folder);
  mkdirSync(folder, { recursive: true });
  const abandoned = abandonedIn(folder, kind);
  const places = [folder, ...abandoned.flatMap((work) => [join(work, "old"), join(work, "new")])];
  const recorded = places.flatMap((place) => readRecord(place, record));
  const { outgoing, incoming } = planOutput(folder, files, recorded, inputPaths);

  uninterrupted(() => {
    const work = mkdtempSync(join(folder, `.selenet-${kind}-${process.pid}-`));
    const stage = (): void => {
      for (const [name, content] of files) {
        if (!incoming.includes(name)) continue;
        mkdirSync(dirname(join(work, "new", name)), { recursive: true });
        writeContent(join(work, "new", name), content);
      }
    };
    // The record leaves first and arrives last, so a folder that has one is complete.
    const recordFirst = (a: string, b: string): number => Number(b === record) - Number(a === record);
    commit(work, stage, [
      ...outgoing.sort(recordFirst).map((name): Move => [join(folder, name), join(work, "old", name)]),
      ...incoming.sort((a, b) => recordFirst(b, a)).map((name): Move => [join(work, "new", name), join(folder, name)]),
    ]);
    for (const spent of [...abandoned, work]) rmSync(spent, { recursive: true, force: true });
    removeEmptyParents(folder, outgoing);
  });
}
