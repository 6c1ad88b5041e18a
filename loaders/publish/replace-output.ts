import { mkdirSync, mkdtempSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { inputError } from "../problems.js";
import { type Content, sha256OfContent, writeContent } from "../formats/write/content.js";
import { abandonedIn, discard, move, recoverOutput, removeEmptyParents, rollBack, writeJournal } from "./journal.js";
import { readRecord, recordName, recordOf } from "./output-record.js";
import { planOutput } from "./plan-output.js";

export interface OutputOptions {
  /** A lower-case word such as `report`. Only files of the same kind are replaced. `tables` has its manifest as its record. */
  kind: string;
  /** Files that the output was made from, which must stay even if selenet once wrote them. */
  inputPaths?: readonly string[];
}

/** Throws unless `folder` is a folder or can become one. Call it before long work, too: it mends what a kill left. */
export function checkOutputFolder(folder: string): void {
  if (!folder) throw inputError("output", "the output folder has no name.");
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw inputError("output", "expected a folder for the output, found a file.", { file: folder });
  }
  recoverOutput(folder);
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

/**
 * Makes `folder` hold `contents` in place of selenet's earlier output of that kind, and touches nothing else in it.
 * Everything is written aside first. Then the old files are renamed out and the new ones in, so that even a kill in
 * that instant leaves no mixture of two runs, and `recoverOutput` can put the old files back.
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

  // The record leaves first and arrives last, so a folder that has one is complete.
  const recordFirst = (a: string, b: string): number => Number(b === record) - Number(a === record);
  const wanted = new Set(incoming);
  const staged = [...files].filter(([name]) => wanted.has(name)).sort(([a], [b]) => recordFirst(b, a));
  const journal = {
    outgoing: outgoing.sort(recordFirst),
    incoming: staged.map(([name, content]) => ({ name, sha256: sha256OfContent(content) })),
  };

  uninterrupted(() => {
    const work = mkdtempSync(join(folder, `.selenet-${kind}-${process.pid}-`));
    let renaming = false;
    try {
      for (const [name, content] of staged) {
        mkdirSync(dirname(join(work, "new", name)), { recursive: true });
        writeContent(join(work, "new", name), content);
      }
      writeJournal(work, journal);
      renaming = true;
      for (const name of journal.outgoing) move(join(folder, name), join(work, "old", name));
      for (const [name] of staged) move(join(work, "new", name), join(folder, name));
    } catch (error) {
      if (renaming) rollBack(folder, work, journal);
      else discard(work);
      throw error;
    }
    removeEmptyParents(folder, outgoing);
    for (const spent of [...abandoned, work]) discard(spent);
  });
}
