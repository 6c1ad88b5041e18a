import { spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ROOT } from "./paths.js";

export const BIN = join(ROOT, "dist", "cli", "main.js");

/** Runs the built command as a user would. `npm test` builds it first. */
export function selenet(args: string[], cwd?: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8" });
  return { status, stdout, stderr };
}

/** Call at the top of a test file. The function it returns makes empty folders, which are removed at the end. */
export function scratchFolders() {
  const folders: string[] = [];
  afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));
  return () => {
    folders.push(realpathSync(mkdtempSync(join(tmpdir(), "selenet-test-"))));
    return folders.at(-1)!;
  };
}
