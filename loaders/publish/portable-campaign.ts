import { isAbsolute, resolve } from "node:path";
import { parseDocument, visit } from "yaml";
import { decodeText } from "../formats/text/decode.js";
import { inputError } from "../problems.js";
import { readBytes, sha256Of } from "../reference/read-file.js";
import { externalName, type PlacedInput } from "./placed-inputs.js";

export const SETTINGS_NAME = /^campaign\.ya?ml(\.txt)?$/i;

/** The files of a campaign as they must be laid out to reduce on another machine. */
export interface PortableCampaign {
  settingsFile: PlacedInput;
  /** The settings file with its paths changed to match; null if it needs no change. */
  rewritten: Uint8Array | null;
  files: PlacedInput[];
}

/** Reads an input again. What is published must be what was reduced. */
export function bytesOfInput({ name, path, sha256 }: PlacedInput): Uint8Array {
  const bytes = readBytes(path, name, "input", Infinity);
  if (sha256Of(bytes) === sha256) return bytes;
  throw inputError("input", "the file changed while selenet was working. Run the command again.", { file: name });
}

/** Decoded as the campaign's reader decodes it. No-break spaces may indent it. */
function settingsText(file: PlacedInput): string {
  const bytes = Buffer.from(bytesOfInput(file));
  const declared = /^encoding *: *["']?([\w-]+)/im.exec(bytes.toString("latin1"))?.[1] ?? null;
  const { text } = decodeText(bytes, file.name, declared);
  return text.replace(/^[ \u00a0]+|:\u00a0/gm, (spaces) => spaces.replaceAll("\u00a0", " "));
}

/** Paths that are absolute or leave the folder are replaced where they stand, so that comments and line numbers stay. */
export function portableCampaign(folder: string, inputs: readonly PlacedInput[]): PortableCampaign {
  const files = inputs.filter(({ origin }) => origin !== "shipped");
  const settingsFile = files.find(({ name }) => SETTINGS_NAME.test(name));
  if (!settingsFile) throw new Error("The campaign's inputs lack its settings file");

  const text = settingsText(settingsFile);
  let rewritten = "";
  let copiedTo = 0;
  visit(parseDocument(text, { schema: "failsafe", uniqueKeys: false }), {
    Scalar(key, { value, range }) {
      if (key === "key" || typeof value !== "string" || !range) return;
      const slashed = value.trim().replaceAll("\\", "/");
      const path = resolve(folder, slashed);
      const named = inputs.find((input) => input.path === path);
      if (!named || (named.origin === "campaign" && !isAbsolute(slashed) && !slashed.split("/").includes(".."))) return;
      // A shipped file that is named by its path on this machine travels too.
      let file = files.find((input) => input.path === path);
      if (!file) files.push((file = { ...named, name: externalName(path, files) }));
      const lineEnds = text.slice(range[0], range[1]).replace(/[^\n]/g, "");
      rewritten += text.slice(copiedTo, range[0]) + JSON.stringify(file.name) + lineEnds;
      copiedTo = range[1];
    },
  });
  return { settingsFile, rewritten: copiedTo ? Buffer.from(rewritten + text.slice(copiedTo)) : null, files };
}
