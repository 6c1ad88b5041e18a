import { lstatSync, realpathSync, type Stats } from "node:fs";
import { join, posix } from "node:path";
import { InputError, type Problem } from "../problems.js";
import { type Content, sha256OfContent, sha256OfFile } from "../formats/write/content.js";
import type { FileHash } from "./output-record.js";

/** What must change in a folder. A file that already holds the right bytes is in neither list. */
export interface OutputPlan {
  /** Our own files, stale or about to be replaced. */
  outgoing: string[];
  incoming: string[];
}

/** The folders that a name lies in, innermost first: `a/b`, `a`. */
export function parentsOf(name: string): string[] {
  const parent = posix.dirname(name);
  return parent === "." ? [] : [parent, ...parentsOf(parent)];
}

/** Decides what to move, or throws if that would harm a file that is not ours. Ours are those with a recorded name and hash. */
export function planOutput(
  folder: string,
  files: ReadonlyMap<string, Content>,
  recorded: readonly FileHash[],
  inputPaths: readonly string[],
): OutputPlan {
  const statsOf = (name: string): Stats | undefined => lstatSync(join(folder, name), { throwIfNoEntry: false });
  /** A link on the way could lead out of the folder. */
  const obstacleTo = (name: string): string | undefined =>
    parentsOf(name).findLast((parent) => statsOf(parent)?.isDirectory() === false);
  const hashOf = (name: string): string | null => (statsOf(name)?.isFile() ? sha256OfFile(join(folder, name)) : null);

  const hashes = new Set(recorded.map(({ name, sha256 }) => `${sha256} ${name}`));
  const recordedNames = new Set(recorded.map(({ name }) => name));
  const isOurs = (name: string, sha256: string | null): boolean => !!sha256 && hashes.has(`${sha256} ${name}`);
  const inputs = new Set(inputPaths.map((path) => realpathSync.native(path)));
  const isInput = (name: string): boolean => inputs.has(realpathSync.native(join(folder, name)));

  const plan: OutputPlan = { outgoing: [], incoming: [] };
  const clashes = new Map<string, string>();
  for (const [name, content] of files) {
    const obstacle = obstacleTo(name);
    if (obstacle) {
      clashes.set(obstacle, "selenet needs a real folder of this name");
    } else if (!statsOf(name)) {
      plan.incoming.push(name);
    } else {
      const existing = hashOf(name);
      if (existing === sha256OfContent(content)) continue;
      if (!isOurs(name, existing)) {
        const cause = recordedNames.has(name)
          ? "selenet wrote this, but finds it changed"
          : "selenet did not write this";
        clashes.set(name, `${cause}, and will not replace it`);
      } else if (isInput(name)) {
        clashes.set(name, "the campaign reads this file, so selenet will not replace it");
      }
      plan.outgoing.push(name);
      plan.incoming.push(name);
    }
  }
  if (clashes.size) {
    const problems = [...clashes].map(([name, cause]): Problem => {
      const message = `${cause}. Move it, or choose another folder.`;
      return { severity: "error", topic: "output", message, source: { file: join(folder, name) } };
    });
    throw new InputError(problems);
  }

  // Windows and macOS take names that differ only in case for one file.
  const wanted = new Set([...files.keys()].map((name) => name.toLowerCase()));
  for (const name of recordedNames) {
    if (wanted.has(name.toLowerCase()) || obstacleTo(name)) continue;
    if (isOurs(name, hashOf(name)) && !isInput(name)) plan.outgoing.push(name);
  }
  return plan;
}
