import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { inputError } from "../problems.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "there is no permission to read the file",
  EPERM: "there is no permission to read the file",
};

export function sha256Of(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** A whole file, or an `InputError` that calls it `name`. Devices and pipes are refused, since they may never end. */
export function readBytes(path: string, name: string, topic: string, maxBytes: number): Uint8Array {
  let cause: string;
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= maxBytes) return readFileSync(path);
    const megabytes = (bytes: number): number => Math.round(bytes / 1e6);
    cause = stats.isFile()
      ? `the file has ${megabytes(stats.size)} MB, and the limit is ${megabytes(maxBytes)} MB`
      : `expected a file, found ${stats.isDirectory() ? "a folder" : "a device or pipe"}`;
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    cause = CAUSES[code] ?? `the file cannot be read (${code})`;
  }
  throw inputError(topic, `${cause}.`, { file: name });
}

/** A file that went into a result. */
export interface InputFile {
  /** Relative to the campaign folder, with forward slashes; for a shipped file, its bare name. */
  name: string;
  /** Where it was read from. Never written into an output. */
  path: string;
  sha256: string;
}
