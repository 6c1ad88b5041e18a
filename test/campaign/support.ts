import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { inspectCampaign, readCampaign } from "../../loaders/campaign/read.js";
import type { Campaign } from "../../loaders/campaign/types.js";
import { describeProblem } from "../../loaders/problems.js";
import { scratchFolders } from "../support/cli.js";
import { ROOT } from "../support/paths.js";

export const TEMPLATE = join(ROOT, "data", "template");
export const fixture = (name: string) => readFileSync(join(ROOT, "test", "fixtures", "campaign", name));

/** The template's files without their comments, so that a header is line 1. */
export const CLEAN: Record<string, string> = Object.fromEntries(
  readdirSync(TEMPLATE).map((name) => [
    name,
    readFileSync(join(TEMPLATE, name), "utf8").replace(/^ *#.*\n| #.*|^\n/gm, ""),
  ]),
);
export const TABLES = Object.keys(CLEAN).filter((name) => name.endsWith(".csv"));

type Content = string | Uint8Array;
export type Edits = Record<string, Content | null | ((text: string) => Content)>;

/** Call at the top of a test file. Each helper writes the template with some files changed, added or (null) left out. */
export function campaigns() {
  const scratch = scratchFolders();
  const folderWith = (edits: Edits) => {
    const folder = scratch();
    for (const [name, edit] of Object.entries({ ...CLEAN, ...edits })) {
      const content = typeof edit === "function" ? edit(CLEAN[name]) : edit;
      if (typeof edit === "function") expect(content, `the edit of ${name} changes it`).not.toBe(CLEAN[name]);
      if (content !== null) writeFileSync(join(folder, name), content);
    }
    return folder;
  };
  const said = (severity: string) => (edits: Edits) =>
    inspectCampaign(folderWith(edits))
      .problems.filter((problem) => problem.severity === severity)
      .map(describeProblem);
  const read = (edits: Edits) => readCampaign(folderWith(edits));
  return {
    folderWith,
    read,
    errors: said("error"),
    warnings: said("warning"),
    notices: said("notice"),
    fileWith: (name: string, content: Content) => {
      const path = join(scratch(), name);
      writeFileSync(path, content);
      return path;
    },
    expectSame: (edits: Edits, secondDecimals = 6) =>
      expect(contentOf(read(edits), secondDecimals)).toEqual(contentOf(readCampaign(TEMPLATE), secondDecimals)),
  };
}

/** All that the reduction takes from a campaign, rounded far below anything it could notice. */
export function contentOf({ settings, exposures, stars, craters }: Campaign, secondDecimals = 6) {
  const plain = (key: string, value: any) => {
    if (key === "source" || key === "timeAsTyped") return undefined;
    if (typeof value === "number") return Number(value.toFixed(key === "seconds" ? secondDecimals : 8));
    return ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value;
  };
  return JSON.parse(JSON.stringify({ settings, exposures, stars: [...stars], craters }, plain));
}

export const cellsOf = (text: string) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
export const textOf = (rows: string[][], delimiter = ",") => rows.map((row) => `${row.join(delimiter)}\n`).join("");

/** Rewrites one column's values, and perhaps its name. */
export const column =
  (name: string, change: (cell: string, row: string[]) => string, newName = name) =>
  (text: string) => {
    const [header, ...rows] = cellsOf(text);
    const at = header.indexOf(name);
    return textOf([header.with(at, newName), ...rows.map((row) => row.with(at, change(row[at], row)))]);
  };

export const both =
  (...edits: ((text: string) => string)[]) =>
  (text: string) =>
    edits.reduce((done, edit) => edit(done), text);
export const swap = (from: string | RegExp, to: string) => (text: string) => text.replace(from, to);
export const append = (more: string) => (text: string) => `${text}${more}\n`;
export const everyTable = (edit: (text: string) => Content): Edits =>
  Object.fromEntries(TABLES.map((name) => [name, edit(CLEAN[name])]));
/** Exactly these messages, each given by a pattern. */
export const messages = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

/** `05 34 31.900000` with any separators. */
export function sexagesimal(value: number, [first, second, third] = [" ", " ", ""]) {
  const ticks = Math.round(Math.abs(value) * 3600e7);
  const two = (field: number) => String(Math.floor(field)).padStart(2, "0");
  const seconds = ((ticks % 60e7) / 1e7).toFixed(7).padStart(10, "0");
  return `${value < 0 ? "-" : ""}${two(ticks / 3600e7)}${first}${two((ticks / 60e7) % 60)}${second}${seconds}${third}`;
}

export const aligned = (pad: "padEnd" | "padStart", gap: string) => (text: string) => {
  const rows = cellsOf(text);
  const widths = rows[0].map((_, at) => Math.max(...rows.map((row) => row[at].length)));
  return textOf(
    rows.map((row) => row.map((cell, at) => cell[pad](widths[at]))),
    gap,
  );
};

/** A few bytes put in, each in the place of up to three. */
export const damage = fc.array(
  fc.tuple(
    fc.noBias(fc.nat()),
    fc.nat(3),
    fc.oneof(fc.constantFrom(...Buffer.from('\n\t ",;:#-.<>&[{*0')), fc.nat(255)),
  ),
  { minLength: 1, maxLength: 4 },
);
export const damaged = (content: string | Uint8Array, edits: [number, number, number][]) =>
  edits.reduce(
    (bytes: Buffer, [at, cut, byte]) =>
      Buffer.concat([bytes.subarray(0, at % bytes.length), Buffer.of(byte), bytes.subarray((at % bytes.length) + cut)]),
    Buffer.from(content),
  );
