// selenet is on no public registry, so a report carries the package that a reviewer installs to check it.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { tarOf } from "../formats/write/tar.js";
import { installed, PACKAGE_ROOT, packageVersion } from "../reference/paths.js";
import type { Features } from "./features.js";

interface PackageJson {
  files: string[];
  dependencies: Record<string, string>;
}

const NEVER_NEEDED = ["docs", "kernels", "data/campaigns", "data/pictures", "dist/duckdb-eh.wasm.gz"];
/** Two thirds of the package, and read only to measure pictures or to compare with the terrain. */
const FOR_MEASURING = ["terrain-4.bin", "terrain-8.bin", "terrain-16.bin", "albedo-4k.jpg"];
const FINEST_TERRAIN = "terrain-32.bin";

export const softwareName = (): string => `selenet-${packageVersion()}.tgz`;

const readJson = (path: string): PackageJson => JSON.parse(readFileSync(path, "utf8"));

/** With no scripts for npm to run, and with the very versions that drew this report's figures. */
function packageJsonOf(original: PackageJson): Uint8Array {
  const pinned = Object.entries(original.dependencies).map(([name, range]) => [
    name,
    installed(name)?.version ?? range,
  ]);
  const json = {
    ...original,
    scripts: undefined,
    devDependencies: undefined,
    dependencies: Object.fromEntries(pinned),
  };
  return Buffer.from(`${JSON.stringify(json, null, 2)}\n`);
}

/** The files at or under `name`, but for caches and editors' leavings, which are hidden. */
function filesUnder(name: string, leftOut: readonly string[]): string[] {
  const status = leftOut.includes(name) ? undefined : statSync(join(PACKAGE_ROOT, name), { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status ? [name] : [];
  const children = readdirSync(join(PACKAGE_ROOT, name)).filter(
    (child) => !child.startsWith(".") || child === ".nojekyll",
  );
  return children.flatMap((child) => filesUnder(`${name}/${child}`, leftOut));
}

function pack(referencesLeftOut: readonly string[]): Uint8Array {
  const json = readJson(join(PACKAGE_ROOT, "package.json"));
  const leftOut = [
    ...NEVER_NEEDED,
    ...referencesLeftOut.map((name) => `data/reference/${name}`),
    ...json.files.flatMap((name) => (name.startsWith("!") ? name.slice(1) : [])),
  ];
  const names = ["LICENSE", ...json.files].flatMap((name) => filesUnder(name, leftOut)).sort();
  const files = names.map((name) => [`package/${name}`, readFileSync(join(PACKAGE_ROOT, name))] as const);
  return gzipSync(tarOf([["package/package.json", packageJsonOf(json)], ...files]), { level: 1 });
}

/** The package, as far as this campaign needs it. */
export function softwarePackage({ measured, shippedTerrain }: Features): Uint8Array {
  return pack(measured ? [] : [...FOR_MEASURING, ...(shippedTerrain ? [] : [FINEST_TERRAIN])]);
}
