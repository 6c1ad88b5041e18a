import type { ColumnDeclaration } from "../schema/declare.js";
import type { AnyTable } from "../schema/table.js";
import type { Cell } from "../formats/write/check-table.js";
import type { FoundTable } from "./read-parquet.js";
import { agrees } from "./tolerance.js";

/** The columns that say which row is which, wherever a table has them. */
// prettier-ignore
const KEYS = ["reference", "model", "suspect", "exposures", "parameter", "source", "axis", "topic", "exposure", "kind", "plate", "id", "flash", "solution", "iteration", "view"];
/** Notices about how a folder's files are stored, which an archive of the same campaign need not repeat. */
const STORAGE_TOPICS: readonly Cell[] = ["encoding", "file"];
const WORDING = ["reason", "description", "message", "basis"];
const GOOD_STATUS: readonly Cell[] = ["solved", "used"];
const COLUMNS_SHOWN = 8;

/** Rows by their key. A repeated key is numbered. */
function rowsByKey({ length, columns }: FoundTable, keys: readonly string[]): Map<string, number> {
  const rows = new Map<string, number>();
  const repeats = new Map<string, number>();
  for (let row = 0; row < length; row++) {
    if (STORAGE_TOPICS.includes(columns.topic?.[row])) continue;
    const parts = keys.filter((key) => (columns[key][row] ?? "") !== "").map((key) => `${key} ${columns[key][row]}`);
    let label = parts.join(", ") || "the first row";
    if (rows.has(label)) label += ` (${repeats.set(label, (repeats.get(label) ?? 1) + 1).get(label)})`;
    rows.set(label, row);
  }
  return rows;
}

function shown(value: Cell): string {
  return typeof value === "string" ? JSON.stringify(value.slice(0, 200)) : String(value);
}

function rowCount(count: number): string {
  return `${count} row${count === 1 ? "" : "s"}`;
}

/** Another release may say the same in other words. Of a status, only whether it is good counts then. */
function agreesAcrossReleases(name: string, column: ColumnDeclaration, was: Cell, is: Cell): boolean {
  if (name === "status") return GOOD_STATUS.includes(was) === GOOD_STATUS.includes(is);
  return WORDING.includes(name) || agrees(name, column, was, is);
}

interface Comparison {
  onlyPublished: string[];
  onlyFresh: string[];
  columns: { name: string; words: string }[];
}

function compare(published: FoundTable, fresh: AnyTable, same: typeof agrees): Comparison {
  const shared = Object.entries(fresh.declaration.columns).filter(([name]) => name in published.columns);
  const keys = KEYS.filter((key) => shared.some(([name]) => name === key));
  const [publishedRows, freshRows] = [rowsByKey(published, keys), rowsByKey(fresh, keys)];
  const pairs = [...freshRows].flatMap(([label, row]) => {
    const publishedRow = publishedRows.get(label);
    return publishedRow === undefined ? [] : { label, row, publishedRow };
  });
  const columns = shared.flatMap(([name, column]) => {
    let count = 0;
    let worst = { size: -1, words: "" };
    for (const { label, row, publishedRow } of pairs) {
      const [was, is] = [published.columns[name][publishedRow], fresh.columns[name][row]];
      if (same(name, column, was, is)) continue;
      count++;
      const size = (typeof was === "number" && typeof is === "number" && Math.abs(was - is)) || 0;
      if (size <= worst.size) continue;
      const by = size ? `by up to ${Number(size.toPrecision(3))} ${column.unit}`.trim() : "for example";
      worst = { size, words: `${by} at ${label}: published ${shown(was)}, now ${shown(is)}` };
    }
    return count ? { name, words: `${name} differs in ${rowCount(count)}, ${worst.words}` } : [];
  });
  return {
    onlyPublished: [...publishedRows.keys()].filter((label) => !freshRows.has(label)),
    onlyFresh: [...freshRows.keys()].filter((label) => !publishedRows.has(label)),
    columns,
  };
}

export function differingColumns(published: FoundTable, fresh: AnyTable): string[] {
  return compare(published, fresh, agrees).columns.map(({ name }) => name);
}

/**
 * How the published rows differ from the fresh ones, in words, over the columns that both have. Empty if they agree.
 * `otherRelease` allows other wording, and rows that only the fresh table has, unless they are craters.
 */
export function compareTable(published: FoundTable, fresh: AnyTable, otherRelease = false): string[] {
  const { onlyPublished, onlyFresh, columns } = compare(published, fresh, otherRelease ? agreesAcrossReleases : agrees);
  const unmatched = (labels: readonly string[], where: string): string[] =>
    labels.length ? [`${rowCount(labels.length)} ${where}, such as ${labels[0]}`] : [];
  const mayGrow = otherRelease && !("xi_km" in fresh.columns);
  const rest = columns.slice(COLUMNS_SHOWN).map(({ name }) => name);
  return [
    ...unmatched(onlyPublished, "only in the published table"),
    ...unmatched(mayGrow ? [] : onlyFresh, "missing from the published table"),
    ...columns.slice(0, COLUMNS_SHOWN).map(({ words }) => words),
    ...(rest.length ? [`also differing: ${rest.join(", ")}`] : []),
  ];
}
