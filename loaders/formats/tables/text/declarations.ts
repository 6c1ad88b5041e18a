import { inputError } from "../../../problems.js";
import { declareAstropyMeta } from "../astropy.js";
import type { RawTable } from "../raw-table.js";
import { quoted } from "../../../wording.js";

const ECSV_KEYS = new Map<string, "unit" | "description" | "ucd" | "system" | "equinox" | "epoch" | "timeScale">([
  ["unit", "unit"],
  ["description", "description"],
  ["ucd", "ucd"],
  ["CoosysSystem", "system"],
  ["CoosysEquinox", "equinox"],
  ["CoosysEpoch", "epoch"],
  ...["TimesysTimescale", "time_scale", "timescale", "timesys", "TIMESYS"].map((key) => [key, "timeScale"] as const),
]);

/**
 * Takes units and epochs from an ECSV file's header. Its list of columns is scanned, not parsed, because the Gaia
 * archive writes one that is not valid YAML.
 */
export function declareEcsvColumns(table: RawTable, file: string): void {
  const { preamble, headings, headerLine } = table;
  const header = preamble.replace(/[^\S\n]/g, " ").replace(/^# ?/gm, "");
  const undeclared = new Set(headings.filter(({ name }) => name));
  const columns = header.slice(header.search(/^datatype:/m)).split(/\n(?=\w)/, 1)[0];
  const indent = /^ *(?=-)/m.exec(columns)?.[0] ?? "";
  for (const item of columns.split(`\n${indent}-`).slice(1)) {
    const flow = /^\s*\{/.test(item);
    const pairs = flow ? /\b(\w+): *('(?:[^']|'')*'|"[^"]*"|[^,{}]*)/g : /^[ -]*\{?(\w+): *([^\n}]*)/gm;
    const values = [...item.matchAll(pairs)].map(([, key, value]) => [
      key,
      value.trim().replace(/^(['"])(.*)\1$/s, "$2"),
    ]);
    const name = values.find(([key]) => key === "name")?.[1];
    const heading = headings.find((candidate) => candidate.name === name);
    if (heading) undeclared.delete(heading);
    for (const [key, value] of values) {
      const field = ECSV_KEYS.get(key);
      if (heading && field) heading[field] ??= value.replace(/\s+/g, " ");
    }
  }
  // Its unit would be taken for the usual one.
  const [stranger] = undeclared;
  if (stranger) {
    throw inputError("column", `the ECSV header does not declare the column ${quoted(stranger.name)}`, {
      file,
      line: headerLine,
    });
  }
  declareAstropyMeta(table, header, file);
}

/** Takes each column's description, which states its epoch, from the `#Column` lines of a VizieR download. */
export function declareVizierColumns({ preamble, headings }: RawTable): void {
  // A later table's lines replace an earlier one's.
  for (const [, name, description] of preamble.matchAll(/^"?#Column[\t,;]([^\t,;\n]+)(.*)/gm)) {
    const heading = headings.find((candidate) => candidate.name === name.trim());
    if (heading) Object.assign(heading, { description, ucd: /\[ucd=([^\]]*)/.exec(description)?.[1] });
  }
}
