import { statSync } from "node:fs";
import { resolve } from "node:path";
import { quoted } from "../../wording.js";
import type { Section } from "./section.js";

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file that a setting names, relative to the campaign's folder. Backslashes work on every system. */
export function pathSetting<Key extends string>(section: Section<Key>, key: Key): string | null {
  const typed = section.text(key);
  if (typed === null) return null;
  const path = resolve(section.reading.folder ?? ".", typed.replaceAll("\\", "/"));
  if (!isFile(path)) return section.error(key, `names ${quoted(typed)}, but there is no such file`);
  return path;
}
