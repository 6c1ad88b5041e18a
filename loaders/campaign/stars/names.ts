import { Column } from "../table/column.js";
import type { StarTable } from "./layout.js";

/** Catalogues whose numbers are written after their name, as in `HIP 16181`. */
const PREFIXED = ["HIP", "HR", "HD", "SAO", "PPM", "FK5", "FK4", "TYC", "UCAC4"];
const GAIA_PREFIXES = ["Gaia", "Gaia DR2", "Gaia EDR3", "Gaia DR3"];

export interface StarNames {
  column: Column;
  idOf: (row: number) => string | null;
  aliasesOf: (row: number) => string[][];
}

function prefixesOf({ name }: Column): string[] {
  if (name === "TYC1") return ["TYC"];
  return /^source/i.test(name) ? GAIA_PREFIXES : PREFIXED.filter((prefix) => prefix === name);
}

/** What a list's stars are called: one id each, and the other names by which a plate may know them. */
export function starNames(table: StarTable): StarNames {
  const candidates = table.candidates("id");
  const main = table.raw.headings.findIndex(({ ucd }) => ucd?.includes("meta.id") && ucd.includes("meta.main"));
  const declared = main < 0 ? null : new Column(table, main, { names: [] }, table.raw.headings[main].name, null);
  // A cross-identification, such as Tycho-2's HIP, is given for some stars only.
  const isFull = (column: Column): boolean => {
    for (let row = 0; row < table.rowCount; row++) if (!column.text(row)) return false;
    return true;
  };
  const own = candidates.find(({ name }) => /^(?:id|star|source)/i.test(name));
  const tycho = candidates.find(({ name }) => name === "TYC1");
  const column = own ?? tycho ?? declared ?? candidates.find(isFull) ?? table.column("id");
  const parts = column === tycho ? [table.extra("tyc2"), table.extra("tyc3")] : [];
  const textOf = (of: Column, row: number): string =>
    [of, ...(of === tycho ? parts : [])].map((part) => part?.text(row)).join("-");
  return {
    column,
    idOf: (row) => column.id(row) && textOf(column, row),
    aliasesOf: (row) => {
      const names = candidates.flatMap((candidate) => {
        const [text, prefixes] = [textOf(candidate, row), prefixesOf(candidate)];
        if (!text) return [];
        // A bare number means the list's own id, never another catalogue's.
        if (prefixes.length > 0) return prefixes.map((prefix) => `${prefix} ${text}`);
        // SIMBAD marks names by their kind, as in `* alf Tau`.
        return candidate.name === "NUMBER" && candidate !== column ? [] : [text, text.replace(/^(?:V?\*|NAME) +/, "")];
      });
      const bare = /^(?:Gaia E?DR\d|HIP|HR|HD|SAO) ?(\d+)$/i.exec(column.text(row))?.[1];
      return [names, bare ? [bare] : []];
    },
  };
}
