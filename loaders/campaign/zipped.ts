import { mkdirSync, mkdtempSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, posix, resolve } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { type ZipEntry, zipEntries } from "../formats/zip.js";
import { inputError } from "../problems.js";
import { readBytes } from "../reference/read-file.js";
import { quoted } from "../wording.js";

export const SETTINGS_FILE = /^campaign\.ya?ml(?:\.txt)?$/i;

const MOST_ZIP_BYTES = 2e9;
const MOST_UNPACKED_BYTES = 3e9;
const MOST_FILES = 20_000;
/** What file managers add to a folder that they zip. */
const CLUTTER = /(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/i;

/** By the zip's path, size and time. */
const unpackedFolders = new Map<string, string>();
let scratch: string | undefined;

function entriesOf(file: string): ZipEntry[] {
  const { buffer, byteOffset, length } = readBytes(file, file, "archive", MOST_ZIP_BYTES);
  const entries = zipEntries(Buffer.from(buffer, byteOffset, length), file, "zip file")
    .map((entry) => ({ ...entry, name: entry.name.replace(/^(?:\.\/)+/, "") }))
    .filter(({ name }) => !CLUTTER.test(name));
  if (entries.length > MOST_FILES || entries.reduce((sum, { size }) => sum + size, 0) > MOST_UNPACKED_BYTES) {
    throw inputError("archive", `the archive holds more than ${MOST_FILES} files or ${MOST_UNPACKED_BYTES / 1e9} GB.`, {
      file,
    });
  }
  const names = new Set<string>();
  for (const { name } of entries) {
    const fault = !isInsideName(name) ? "leads outside the archive" : names.has(name) ? "is there twice" : null;
    if (fault) throw inputError("archive", `the entry ${quoted(name)} ${fault}.`, { file });
    names.add(name);
  }
  return entries;
}

/** The folder of the uppermost campaign.yaml or, with none, the one that wraps everything. */
function rootOf(entries: readonly ZipEntry[], file: string): string {
  const names = entries.map(({ name }) => name);
  const depthOf = (name: string): number => name.split("/").length;
  const settings = names.filter((name) => SETTINGS_FILE.test(posix.basename(name)));
  const least = Math.min(...settings.map(depthOf));
  const roots = [...new Set(settings.filter((name) => depthOf(name) === least).map((name) => posix.dirname(name)))];
  if (roots.length > 1) {
    throw inputError(
      "archive",
      `${roots.slice(0, 2).map(quoted).join(" and ")} are both campaigns; unpack it, and name one.`,
      { file },
    );
  }
  const wrapper = /^[^/]+\//.exec(names[0] ?? "")?.[0] ?? "";
  return roots[0] ?? (names.every((name) => name.startsWith(wrapper)) ? wrapper : "");
}

function unpack(file: string): string {
  const entries = entriesOf(file);
  const root = rootOf(entries, file);
  if (!scratch) {
    const made = (scratch = realpathSync(mkdtempSync(join(tmpdir(), "selenet-campaign-"))));
    process.once("exit", () => rmSync(made, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(scratch, "zip-"));
  for (const entry of entries) {
    const [path, bytes] = [join(folder, entry.name), entry.bytes()];
    try {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bytes, { flag: "wx" });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw inputError("archive", `the entry ${quoted(entry.name)} cannot be unpacked into ${tmpdir()} (${code}).`, {
        file,
      });
    }
  }
  return resolve(folder, root);
}

/**
 * For a .zip file, a temporary copy of the folder in it, which lasts until the process ends. Any other path comes back
 * as it is. Throws InputError.
 */
export function unzipped(path: string): string {
  const status = /\.zip$/i.test(path) ? statSync(path, { throwIfNoEntry: false }) : undefined;
  if (!status?.isFile()) return path;
  const key = [resolve(path), status.size, status.mtimeMs].join("\n");
  const folder = unpackedFolders.get(key) ?? unpack(path);
  unpackedFolders.set(key, folder);
  return folder;
}
