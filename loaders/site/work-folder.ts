import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** Places inside a work folder. */
export const WORK = {
  source: "src",
  cache: "src/.observablehq/cache",
  /** Built pages, with the campaign's facts not yet filled in. */
  pages: "pages",
};

export function writeInto(folder: string, name: string, content: string | Uint8Array): void {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

/**
 * A temporary folder for one report. Framework writes its cache beside the pages, and an installed package must not be
 * written to. It is removed when the process exits.
 */
export function createWorkFolder(): string {
  const work = mkdtempSync(join(tmpdir(), "selenet-report-"));
  process.once("exit", () => rmSync(work, { recursive: true, force: true, maxRetries: 3 }));
  // Ctrl-C would otherwise end the process without that.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  }
  return work;
}
