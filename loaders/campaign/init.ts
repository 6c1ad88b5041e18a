import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inputError } from "../problems.js";
import { PACKAGE_ROOT } from "../reference/paths.js";
import { isCampaignFile } from "./folder.js";
import { some } from "../wording.js";

const TEMPLATE = join(PACKAGE_ROOT, "data", "template");

/** Writes the example campaign and returns its files' names. Writes nothing into a folder that has any file of a campaign. */
export function writeTemplate(folder: string): string[] {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw inputError("file", "expected a folder, but this is a file", { file: folder });
  }
  mkdirSync(folder, { recursive: true });
  const present = readdirSync(folder).filter(isCampaignFile).sort();
  if (present.length > 0) {
    throw inputError("file", `it already holds ${some(present, 7)}, so nothing was written; choose another folder`, {
      file: folder,
    });
  }
  const names = readdirSync(TEMPLATE).filter(isCampaignFile).sort();
  // Not copied, since an installed package's files may be read-only.
  for (const name of names) writeFileSync(join(folder, name), readFileSync(join(TEMPLATE, name)), { flag: "wx" });
  return names;
}
