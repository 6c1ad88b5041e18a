import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** Every file below a folder, with forward slashes and in order. Framework's own caches are left out. */
export function filesIn(folder: string): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => name !== ".observablehq");
  const below = (name: string): string[] => filesIn(join(folder, name)).map((file) => `${name}/${file}`);
  return entries.flatMap((entry) => (entry.isDirectory() ? below(entry.name) : entry.name)).sort();
}

export function writeInto(folder: string, name: string, content: string | Uint8Array): void {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

/** A temporary folder, which is removed when the process exits. */
export function createWorkFolder(): string {
  const work = realpathSync(mkdtempSync(join(tmpdir(), "selenet-report-")));
  process.once("exit", () => rmSync(work, { recursive: true, force: true, maxRetries: 3 }));
  // Ctrl-C would otherwise end the process without that.
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  }
  return work;
}
