import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The folder of the package that a file under node_modules belongs to. */
const PACKAGE = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  return [`==== ${name} ${version} (${license}) ====`, ...texts].join("\n\n");
}

/** A published report passes on other people's code, whose licences ask that they travel with it. */
export function licencesOf(paths: readonly string[]): string {
  const folders = new Set(paths.flatMap((path) => PACKAGE.exec(path)?.[0] ?? []));
  return `${[...new Set([...folders].map(noticeOf))].sort().join("\n\n")}\n`;
}
