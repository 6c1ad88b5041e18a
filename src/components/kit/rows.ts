export type Cell = string | number | boolean | null;
export type Row = Record<string, Cell>;

/** The answer to a query, which remembers the question. */
export type Rows<Item = Row> = Item[] & { sql: string; columns: string[] };

/** Rows worked out in the page from those of a query. */
export function derived<Item extends object>({ sql }: { sql: string }, items: Item[]): Rows<Item> {
  return Object.assign(items, { sql, columns: Object.keys(items[0] ?? {}) });
}

/** The parts of an Arrow table that are read here. */
interface ArrowTable {
  numRows: number;
  schema: { fields: { name: string; type: object }[] };
  getChildAt(index: number): (Iterable<unknown> & { nullCount: number; toArray(): Iterable<unknown> }) | null;
}

function cellOf(value: unknown): Cell {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date) return value.toISOString().slice(0, 10);
  return typeof value === "object" && value !== null ? String(value) : ((value ?? null) as Cell);
}

export function rowsOf(table: ArrowTable, sql: string): Rows {
  const rows = Array.from({ length: table.numRows }, (): Row => ({}));
  const columns: string[] = [];
  for (const [index, field] of table.schema.fields.entries()) {
    const name = columns.includes(field.name) ? `${field.name}_${index + 1}` : field.name;
    const isTime = String(field.type).startsWith("Timestamp");
    columns.push(name);
    let row = 0;
    const values = table.getChildAt(index);
    const isPlain = values?.nullCount === 0 && /^Float(32|64)$/.test(String(field.type));
    for (const value of (isPlain ? values.toArray() : values) ?? []) {
      rows[row++][name] = isTime && value !== null ? new Date(Number(value)).toISOString() : cellOf(value);
    }
  }
  return Object.assign(rows, { sql, columns });
}
