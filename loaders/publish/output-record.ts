import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { sha256Of } from "../reference/read-file.js";
import { type Content, sha256OfContent } from "../formats/write/content.js";

/** A file and the bytes it had. */
export interface FileHash {
  name: string;
  sha256: string;
}

export const MANIFEST_NAME = "manifest.json";
export const MAX_RECORD_BYTES = 20e6;

/**
 * The file that lists what one kind of output put in a folder. Kinds keep separate records, so that a reduction or a
 * report never takes a simulated campaign in the same folder for its own stale files.
 */
export function recordName(kind: string): string {
  return kind === "tables" ? MANIFEST_NAME : `.selenet-${kind}.json`;
}

/** The part of a manifest that says which files are selenet's. */
export function recordOf(files: ReadonlyMap<string, Content>, earlier: readonly FileHash[] = []): Uint8Array {
  const outputs = [...files].map(([name, content]): FileHash => ({ name, sha256: sha256OfContent(content) }));
  outputs.push(...earlier);
  outputs.sort((a, b) => (a.name < b.name ? -1 : 1));
  return Buffer.from(`${JSON.stringify({ generator: "selenet", format: 1, outputs }, null, 2)}\n`);
}

/** The files that a record lists, and the record itself. Anyone may have written it, so what is amiss counts as not ours. */
export function readRecord(folder: string, name: string): FileHash[] {
  try {
    const path = join(folder, name);
    const stats = lstatSync(path);
    if (!stats.isFile() || stats.size > MAX_RECORD_BYTES) return [];
    const bytes = readFileSync(path);
    const { generator, outputs } = JSON.parse(bytes.toString()) as { generator: unknown; outputs: FileHash[] };
    if (generator !== "selenet") return [];
    return [{ name, sha256: sha256Of(bytes) }, ...outputs.filter((output) => isInsideName(output.name))];
  } catch {
    return [];
  }
}
