import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT } from "../reference/paths.js";

/** Places inside a work folder. */
export const WORK = {
  source: "src",
  cache: "src/.observablehq/cache",
  archive: "src/.observablehq/cache/data/reduction.zip",
  /** Built pages, with the campaign's facts not yet filled in. */
  pages: "pages",
  /** The features that those pages were built for. */
  features: "features.json",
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
  for (const part of ["data", "style"]) {
    cpSync(join(PACKAGE_ROOT, "src", part), join(work, WORK.source, part), { recursive: true });
  }
  // The data loader's relative import leads here. A forwarding module needs no right to make links.
  const loader = new URL("data-loader.js", import.meta.url);
  writeInto(work, "dist/site/data-loader.js", `export * from ${JSON.stringify(loader.href)};`);
  writeInto(work, "package.json", '{"type": "module"}');
  return work;
}
