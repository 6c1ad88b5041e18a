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
  return Array.from(
    { length: table.length },
    (_, row) => Object.fromEntries(columns.map(([name, values]) => [name, values[row]])) as RowOf<Declaration>,
  );
}
