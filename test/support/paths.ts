import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PUBLIC = join(ROOT, "..", "shared", "public");

/** The folder of an example or test campaign. */
export function campaignPath(name: string) {
  const example = join(ROOT, "data", "campaigns", name);
  return existsSync(example) ? example : join(ROOT, "test", "campaigns", name);
}

/** A third-party file, which the repository may not hold. Read it inside a test of `describeWithPublic`. */
export function publicPath(...parts: string[]) {
  return join(PUBLIC, ...parts);
}

/** A suite that is skipped, saying so, where the third-party files are absent. */
export function describeWithPublic(title: string, suite: () => void) {
  if (existsSync(PUBLIC)) return describe(title, suite);
  console.warn(`Skipped "${title}": it needs third-party files in ../shared/public.`);
  return describe.skip(title, suite);
}
