import { statSync } from "node:fs";
import { join } from "node:path";
import { parse, YAMLParseError } from "yaml";
import { inputError } from "../../problems.js";
import { readBytes } from "../../reference/read-file.js";

/** What a folder of pictures says of itself. */
export interface Description {
  title?: string;
  credit?: string;
  simulated?: boolean;
}

export const DESCRIPTION_NAME = "about.yaml";
const KINDS: Record<string, string> = { title: "string", credit: "string", simulated: "boolean" };

function read(path: string): Description {
  const refuse = (cause: string, line?: number): Error =>
    inputError("about", `${cause}. It may hold title and credit, as text, and simulated: true.`, {
      file: DESCRIPTION_NAME,
      line,
    });
  let value: unknown;
  try {
    value = parse(new TextDecoder().decode(readBytes(path, DESCRIPTION_NAME, "about", 1e6))) ?? {};
  } catch (error) {
    throw error instanceof YAMLParseError ? refuse("it is not valid YAML", error.linePos?.[0].line) : error;
  }
  if (typeof value !== "object") throw refuse("it has no keys");
  for (const [key, entry] of Object.entries(value as object)) {
    if (typeof entry !== KINDS[key])
      throw refuse(`"${key}" is ${Object.hasOwn(KINDS, key) ? "of the wrong kind" : "not a key"}`);
  }
  return value as Description;
}

/** The title and credit that folders of pictures give themselves. The first title holds, and every credit is kept. */
export function describedIn(folders: readonly string[]): Description {
  const all = [...new Set(folders)]
    .map((folder) => join(folder, DESCRIPTION_NAME))
    .filter((path) => statSync(path, { throwIfNoEntry: false }))
    .map(read);
  return {
    title: all.find(({ title }) => title)?.title,
    credit: all.flatMap(({ credit }) => credit ?? []).join(" "),
    simulated: all.some(({ simulated }) => simulated),
  };
}
