import { spawnSync } from "node:child_process";
import { test } from "vitest";

const runs = (command: string, args: string[]) => spawnSync(command, args).status === 0;

/** A Python that has astropy. Debian's package serves only Debian's own interpreter. */
export const findAstropy = () =>
  ["/usr/bin/python3", "python3", "python"].find((python) => runs(python, ["-c", "import astropy"]));

export const findStilts = () => (runs("stilts", ["-version"]) ? "stilts" : undefined);

/** A test that needs an outside program. Without it the test is skipped, saying so; under CI it fails. */
export function testWith(tool: string, command: string | undefined, title: string, body: (command: string) => void) {
  if (command) return test(title, () => body(command));
  const reason = `"${title}" needs ${tool}, which is not installed.`;
  if (process.env.CI) return test(title, () => Promise.reject(new Error(reason)));
  console.warn(`Skipped: ${reason}`);
  return test.skip(title);
}
