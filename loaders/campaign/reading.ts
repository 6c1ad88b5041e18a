import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { InputError, inputError, type Problem, type Source, withoutRepeats } from "../problems.js";
import { describeBytes, LIMITS } from "../formats/limits.js";
import type { DecimalMark } from "../formats/text/number.js";
import type { InputFile } from "./types.js";

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "there is no permission to read it",
  EPERM: "there is no permission to read it",
  EBUSY: "another program has locked it",
};

/** One pass over a user's files: what was read, what was wrong, and the settings that hold for every table. */
export class Reading {
  readonly problems: Problem[] = [];
  readonly inputs: InputFile[] = [];
  encoding: string | null = null;
  decimalMark: DecimalMark | null = null;
  private readonly errorCounts = new Map<string | undefined, number>();

  /** Files are named relative to `folder`, or by their bare names without one. */
  constructor(readonly folder: string | null = null) {}

  get failed(): boolean {
    return this.problems.some(({ severity }) => severity === "error");
  }

  nameOf(path: string): string {
    return this.folder === null ? basename(path) : relative(this.folder, path).split(sep).join("/");
  }

  /** Notes an error and goes on. Throws when its file has had too many. */
  error(topic: string, message: string, source?: Source): void {
    const count = (this.errorCounts.get(source?.file) ?? 0) + 1;
    this.errorCounts.set(source?.file, count);
    if (count > LIMITS.errorsPerFile) {
      throw inputError(
        "limit",
        `more than ${LIMITS.errorsPerFile} errors; the rest of the file is not checked`,
        source,
      );
    }
    this.problems.push({ severity: "error", topic, message, source });
  }

  warn(topic: string, message: string, source?: Source): void {
    this.problems.push({ severity: "warning", topic, message, source });
  }

  notice(topic: string, message: string, source?: Source): void {
    this.problems.push({ severity: "notice", topic, message, source });
  }

  /** Runs one step. Bad input that ends it is noted, so that the other steps can still be checked. */
  attempt<Result>(step: () => Result): Result | null {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.push(...error.problems);
      return null;
    }
  }

  /** Runs a whole reading, and throws one InputError with every error found. */
  strictly<Result>(step: () => Result): Result {
    const result = this.attempt(step);
    if (this.failed) throw new InputError(withoutRepeats(this.problems.filter(({ severity }) => severity === "error")));
    return result as Result;
  }

  /** A file's bytes, recorded in `inputs`. */
  bytesOf(path: string, limitBytes: number, name = this.nameOf(path)): Buffer {
    const refuse = (message: string, topic = "file"): InputError => inputError(topic, message, { file: name });
    let bytes: Buffer;
    try {
      const status = statSync(path);
      if (!status.isFile()) throw refuse("this is not a regular file");
      if (status.size > limitBytes) {
        throw refuse(`the file has ${describeBytes(status.size)}; the limit is ${describeBytes(limitBytes)}`, "limit");
      }
      bytes = readFileSync(path);
    } catch (error) {
      if (error instanceof InputError) throw error;
      const { code = "" } = error as NodeJS.ErrnoException;
      throw refuse(FILE_FAULTS[code] ?? `the file cannot be read (${code})`);
    }
    const input = { name, path: resolve(path), sha256: createHash("sha256").update(bytes).digest("hex") };
    // One workbook may be read for several tables.
    if (!this.inputs.some((other) => other.path === input.path && other.sha256 === input.sha256))
      this.inputs.push(input);
    return bytes;
  }
}
