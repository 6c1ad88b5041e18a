import { existsSync, mkdirSync, mkdtempSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { inputError } from "../problems.js";
import { type Content, sha256OfContent, writeContent } from "../formats/write/content.js";
import { abandonedIn, discard, move, recoverOutput, removeEmptyParents, rollBack, writeJournal } from "./journal.js";
import { type FileHash, readRecord, recordName, recordOf } from "./output-record.js";
import { type OutputPlan, planOutput } from "./plan-output.js";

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
  swap(folder, kind, files, planOutput(folder, files, recorded, inputPaths), [record], abandoned);
}

export interface Amendment extends Pick<OutputOptions, "kind"> {
  /** The files that may be replaced, whoever wrote them, if they are still as they were read. */
  read: readonly FileHash[];
  /** The file without which nothing reads the folder. */
  key: string;
}

/**
 * Puts `contents` in `folder` as safely as `replaceOutput` does, and removes nothing. The record gains only the files
 * that are new, so those that were replaced count as edited from then on.
 */
export function amendOutput(
  folder: string,
  contents: ReadonlyMap<string, Content>,
  { kind, read, key }: Amendment,
): void {
  const record = recordName(kind);
  const [own, ...recorded] = readRecord(folder, record);
  const fresh = new Map([...contents].filter(([name]) => !existsSync(join(folder, name))));
  const files = new Map([
    ...contents,
    [
      record,
      recordOf(
        fresh,
        recorded.filter(({ name }) => !fresh.has(name)),
      ),
    ],
  ]);
  const plan = planOutput(
    folder,
    files,
    [...read, own ?? []].flat().filter(({ name }) => files.has(name)),
    [],
  );
  // Changed or not, it is away for as long as the tables do not belong together.
  for (const names of [plan.outgoing, plan.incoming]) if (!names.includes(key)) names.push(key);
  swap(folder, kind, files, plan, [record, key], []);
}

/** The `leading` files leave first and arrive last, so a folder that has them is complete. */
function swap(
  folder: string,
  kind: string,
  files: ReadonlyMap<string, Content>,
  { outgoing, incoming }: OutputPlan,
  leading: readonly string[],
  abandoned: readonly string[],
): void {
  const leadingFirst = (a: string, b: string): number => Number(leading.includes(b)) - Number(leading.includes(a));
  const wanted = new Set(incoming);
  const staged = [...files].filter(([name]) => wanted.has(name)).sort(([a], [b]) => leadingFirst(b, a));
  const journal = {
    outgoing: outgoing.sort(leadingFirst),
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
