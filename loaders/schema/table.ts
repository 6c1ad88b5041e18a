import type { RowOf, TableDeclaration } from "./declare.js";

/** Values by column. A missing value is null, never NaN. */
export interface Table<Declaration extends TableDeclaration = TableDeclaration> {
  declaration: Declaration;
  length: number;
  columns: { [Name in keyof Declaration["columns"]]: ArrayLike<RowOf<Declaration>[Name]> };
}

/** A table of any declaration, as writers see it. */
export interface AnyTable {
  declaration: TableDeclaration;
  length: number;
  columns: Record<string, ArrayLike<string | number | boolean | null>>;
}

/** A row in which the optional columns may be left out. */
export type RowInput<Declaration extends TableDeclaration, Row = RowOf<Declaration>> = Partial<Row> & {
  [Name in keyof Row as null extends Row[Name] ? never : Name]: Row[Name];
};

export function tableOf<Declaration extends TableDeclaration>(
  declaration: Declaration,
  rows: readonly RowInput<Declaration>[],
): Table<Declaration> {
  const columns = Object.keys(declaration.columns).map((name) => [name, rows.map((row) => row[name] ?? null)]);
  return { declaration, length: rows.length, columns: Object.fromEntries(columns) };
}

/** One object a row. */
export function rowsOf<Declaration extends TableDeclaration>(table: Table<Declaration>): RowOf<Declaration>[] {
  const columns = Object.entries(table.columns);
  // Copies of one blank row share its shape; a row that grows by many keys becomes a slow dictionary.
  const blank: Record<string, unknown> = Object.fromEntries(columns.map(([name]) => [name, null]));
  const rows = Array.from({ length: table.length }, () => ({ ...blank }));
  for (const [name, values] of columns) for (let row = 0; row < rows.length; row++) rows[row][name] = values[row];
  return rows as RowOf<Declaration>[];
}
