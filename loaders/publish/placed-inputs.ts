import { basename, dirname, resolve } from "node:path";
import type { InputFile } from "../campaign/types.js";
import { isShipped, nameInside } from "../reference/paths.js";

/** An input under the name that it has in manifests and archives, which is the same on every machine. */
export interface PlacedInput extends InputFile {
  origin: "campaign" | "external" | "shipped";
}

/** `external/NAME`, `external-2/NAME` and so on: a folder for each folder, so that a grid stays beside its label. */
export function externalName(path: string, placed: readonly PlacedInput[]): string {
  for (let attempt = 1; ; attempt++) {
    const prefix = `external${attempt > 1 ? `-${attempt}` : ""}/`;
    const tenants = placed.filter(({ name }) => name.toLowerCase().startsWith(prefix));
    if (tenants.every((other) => dirname(other.path) === dirname(path))) return prefix + basename(path);
  }
}

/** Each input once, sorted by name. Where a file lies outside the campaign's folder, only its bare name is kept. */
export function placeInputs(folder: string, inputs: readonly InputFile[]): PlacedInput[] {
  const placed: PlacedInput[] = [];
  const outside: InputFile[] = [];
  for (const [path, { sha256 }] of new Map(inputs.map((input) => [resolve(input.path), input]))) {
    const name = nameInside(folder, path);
    if (isShipped(path)) placed.push({ name: basename(path), path, sha256, origin: "shipped" });
    else if (name === null) outside.push({ name: "", path, sha256 });
    else placed.push({ name, path, sha256, origin: "campaign" });
  }
  for (const input of outside) placed.push({ ...input, name: externalName(input.path, placed), origin: "external" });
  return placed.sort((a, b) => (a.name < b.name ? -1 : 1));
}
