import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds package.json, whether this runs from loaders/ or from dist/. */
export const PACKAGE_ROOT: string = join(fileURLToPath(import.meta.url), "..", "..", "..");

/** A file of data/reference/. */
export function referencePath(name: string): string {
  return join(PACKAGE_ROOT, "data", "reference", name);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string }).version;
}
