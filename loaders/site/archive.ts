import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import type { Problem } from "../problems.js";
import type { Content } from "./html.js";
import type { Features } from "./sections.js";

/** What the pages must know of a campaign before any query runs. */
export interface Outline {
  features: Features;
  facts: Record<string, Content>;
  problems: readonly Problem[];
  /** Every file that was read, for preview to watch. */
  inputPaths: string[];
}

/** Bad input travels in the archive too, so that the command can report it as every other command does. */
export interface Refusal {
  errors: readonly Problem[];
}

const OUTLINE = "outline.json";

/** The data loader's output. It is read back at once, so it is not compressed. */
export function packArchive(
  outline: Outline | Refusal,
  files: ReadonlyMap<string, Uint8Array> = new Map(),
): Uint8Array {
  return zipSync({ ...Object.fromEntries(files), [OUTLINE]: strToU8(JSON.stringify(outline)) }, { level: 0 });
}

export function readOutline(archive: Uint8Array): Outline | Refusal {
  return JSON.parse(strFromU8(unzipSync(archive, { filter: ({ name }) => name === OUTLINE })[OUTLINE]));
}

export function readDataFiles(archive: Uint8Array): [name: string, bytes: Uint8Array][] {
  return Object.entries(unzipSync(archive, { filter: ({ name }) => name !== OUTLINE }));
}
