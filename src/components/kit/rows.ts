import type { ArrowTable } from "./workshop-types.js";

export type Cell = string | number | boolean | null;
export type Row = Record<string, Cell>;

/** The answer to a query, which remembers the question. */
export type Rows<Item = Row> = Item[] & {
  sql: string;
  /** The keys of a row. */
  columns: string[];
  /** The query's own names for them, which may repeat. */
  headings?: string[];
  /** Whether every column is a number, a flag or text. */
  plain?: boolean;
};

/** Rows worked out in the page from those of a query. */
export function derived<Item extends object>({ sql }: { sql: string }, items: Item[]): Rows<Item> {
  return Object.assign(items, { sql, columns: Object.keys(items[0] ?? {}) });
}

function cellOf(value: unknown): Cell {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  return typeof value === "object" && value !== null ? String(value) : ((value ?? null) as Cell);
}

function fillColumn(rows: Row[], name: string, values: ArrayLike<unknown>, isTime: boolean): void {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    rows[row][name] = isTime && value !== null ? new Date(Number(value)).toISOString() : cellOf(value);
  }
}

export function rowsOf(table: ArrowTable, sql: string): Rows {
  const { fields } = table.schema;
  const headings = fields.map(({ name }) => name);
  const columns: string[] = [];
  for (let name of headings) {
    if (columns.includes(name)) while (columns.includes(name) || headings.includes(name)) name += "_";
    columns.push(name);
  }
  // Copies of one blank row share its shape; a row that grows by many keys becomes a slow dictionary.
  const blank: Row = Object.fromEntries(columns.map((name) => [name, null]));
  const rows = Array.from({ length: table.numRows }, (): Row => ({ ...blank }));
  for (const [index, name] of columns.entries()) {
    const type = String(fields[index].type);
    const isTime = type.startsWith("Timestamp");
    const values = table.getChildAt(index);
    const isPlain = values?.nullCount === 0 && /^(?:Float|Int)(?:32|64)$/.test(type);
    fillColumn(rows, name, isPlain ? values.toArray() : Array.from(values ?? []), isTime);
  }
  const plain = fields.every(({ type }) => /^(Float64|U?[Ii]nt\d+|Bool|Utf8|Null)$/.test(String(type)));
  return Object.assign(rows, { sql, columns, headings, plain });
}
