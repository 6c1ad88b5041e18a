import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { measure, type MeasureOptions } from "../../loaders/publish/measure-pictures.js";

export type Row = Record<string, string>;

export const readRows = (path: string): Row[] => csvParse(readFileSync(path, "utf8")) as Row[];

/** Measures into a folder that lasts until the process ends. */
export async function measured(
  paths: string | string[],
  options: Omit<MeasureOptions, "out"> = {},
): Promise<Awaited<ReturnType<typeof measure>> & { out: string; rows(kind: "crater" | "star"): Row[] }> {
  const out = scratchFolder();
  const result = await measure(paths, { ...options, out });
  const tables = [...new Set(result.pictures.map(({ stars }) => (stars ? "star-plates.csv" : "lunar-plates.csv")))];
  const all = tables.flatMap((name) => readRows(join(out, name)));
  return { ...result, out, rows: (kind) => all.filter((row) => row.kind === kind) };
}

let scratch: string | undefined;

export function scratchFolder(): string {
  if (!scratch) process.once("exit", () => rmSync(scratch ?? "", { recursive: true, force: true }));
  scratch ??= mkdtempSync(join(tmpdir(), "selenet-pictures-"));
  return mkdtempSync(join(scratch, "each-"));
}
