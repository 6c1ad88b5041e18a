import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, inputError } from "../problems.js";
import { SETTINGS_FILE, unzipped } from "./zipped.js";
import { closest, quoted, some } from "../wording.js";

export const TABLE_NAMES = ["exposures", "star_plates", "lunar_plates", "flashes", "stars", "craters"] as const;
export type TableName = (typeof TABLE_NAMES)[number];

const TABLE_FILE = /^(.+?)(?:\.(?:csv|tsv|txt|tab|dat|xlsx|ecsv|vot|votable|xml))+(?:\.gz)?$/i;
/** Taken only where there is no file of the forms above, of which it may be the source. */
const OTHER_TABLE_FILE = /^(.+?)\.(?:f?ods|xls[mb]?|numbers|fits?|fts|cat|tbl|ldac|asc|ascii)(?:\.gz)?$/i;

export function usualFileName(name: TableName): string {
  return `${name.replace("_", "-")}.csv`;
}

function stemOf(file: string, form: RegExp): string | undefined {
  const stem = form.exec(file)?.[1].toLowerCase().replace(/[- ]/g, "_");
  return stem === "hip_main" ? "stars" : stem;
}

/** Whether a campaign would read a file of this name. */
export function isCampaignFile(file: string): boolean {
  return (
    SETTINGS_FILE.test(file) ||
    TABLE_NAMES.some((name) => [TABLE_FILE, OTHER_TABLE_FILE].some((form) => stemOf(file, form) === name))
  );
}

/** Finds a campaign's files, whatever their letter case and extension. */
export class Folder {
  readonly path: string;
  readonly settingsPath: string;
  private readonly files: string[];

  /** `given` is the folder, its campaign.yaml, or a zip of it. */
  constructor(given: string) {
    try {
      const path = unzipped(given);
      const isFolder = statSync(path).isDirectory();
      if (!isFolder && !SETTINGS_FILE.test(basename(given))) {
        throw inputError("file", "expected a campaign's folder or a .zip of one, but this is another file", {
          file: given,
        });
      }
      this.path = resolve(isFolder ? path : dirname(given));
      this.files = readdirSync(this.path).sort();
    } catch (error) {
      if (error instanceof InputError) throw error;
      const { code } = error as NodeJS.ErrnoException;
      const message = code === "ENOENT" ? "there is no such folder" : `the folder cannot be read (${code})`;
      throw inputError("file", message, { file: given });
    }
    const found = this.files.filter((file) => SETTINGS_FILE.test(file));
    if (found.length !== 1) {
      const fault = found.length ? `${found.join(" and ")} are both` : "the file is missing; it should be";
      const advice = found.length ? "keep one" : '"selenet init" writes an example';
      throw inputError("file", `${fault} in ${given} (${advice})`, { file: "campaign.yaml" });
    }
    this.settingsPath = join(this.path, found[0]);
  }

  /** The path of a table, or null if the folder has none. Throws if it has several. */
  find(name: TableName): string | null {
    const [usual, other] = [TABLE_FILE, OTHER_TABLE_FILE].map((form) =>
      this.files.filter((file) => stemOf(file, form) === name),
    );
    const found = usual.length > 0 ? usual : other;
    if (found.length > 1) {
      const message = `${found.join(" and ")} could each be the table; keep one, or name it as files.${name} in campaign.yaml`;
      throw inputError("file", message, { file: found[0] });
    }
    return found.length ? join(this.path, found[0]) : null;
  }

  /** A file whose name may be a slip for the table's. */
  nearMiss(name: TableName): string | null {
    const strangers = this.files.filter((file) => !isCampaignFile(file));
    return closest(usualFileName(name), strangers);
  }

  missing(name: TableName, because: string): InputError {
    const near = this.nearMiss(name);
    const unread = this.files.filter((file) => TABLE_FILE.test(file) && !isCampaignFile(file)).map(quoted);
    const such = unread.length > 0 ? `, such as ${some(unread, 3)},` : "";
    const advice = near
      ? `is it ${quoted(near)}?`
      : `a file of another name${such} can be given as files.${name} in campaign.yaml`;
    return inputError("file", `the file is missing, but ${because}; ${advice}`, { file: usualFileName(name) });
  }
}
