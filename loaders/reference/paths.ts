import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder that holds package.json, whether this runs from loaders/ or from dist/. */
export const PACKAGE_ROOT: string = join(fileURLToPath(import.meta.url), "..", "..", "..");

/** A file of data/reference/. */
export function referencePath(name: string): string {
  return join(PACKAGE_ROOT, "data", "reference", name);
}

export function isShipped(path: string): boolean {
  return path === referencePath(basename(path));
}

/** The path below `folder`, with forward slashes; null if it lies elsewhere. */
export function nameInside(folder: string, path: string): string | null {
  const below = relative(folder, path);
  return below.split(sep)[0] === ".." || isAbsolute(below) ? null : below.split(sep).join("/");
}

export interface InstalledPackage {
  folder: string;
  version: string;
  license: string;
  dependencies?: Record<string, string>;
  bin?: Record<string, string>;
}

/** A package as Node would find it from the folder `from`, whether or not it exports its package.json. */
export function installed(name: string, from = PACKAGE_ROOT): InstalledPackage | null {
  const places = createRequire(join(from, "package.json")).resolve.paths(name) ?? [];
  const folder = places.map((place) => join(place, name)).find((place) => existsSync(join(place, "package.json")));
  return folder ? { ...JSON.parse(readFileSync(join(folder, "package.json"), "utf8")), folder } : null;
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string }).version;
}
