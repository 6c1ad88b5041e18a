import type { ColumnDeclaration } from "../../schema/declare.js";
import type { AnyTable } from "../../schema/table.js";

export type Cell = string | number | boolean | null;

const FITS: Record<"int" | "double" | "float", (value: Cell) => boolean> = {
  int: (value) => typeof value === "number" && (value | 0) === value,
  double: (value) => Number.isFinite(value),
  float: (value) => typeof value === "number" && Number.isFinite(Math.fround(value)),
};

/** On its own so that the long columns get a loop that sees one kind of array. */
function firstNonFinite(values: Float32Array): number {
  for (let row = 0; row < values.length; row++) if (values[row] - values[row] !== 0) return row;
  return -1;
}

function firstOfOtherType(values: ArrayLike<Cell>, isText: boolean, nullable = false): number {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!(isText ? typeof value === "string" : typeof value === "boolean") && !(nullable && value === null)) return row;
  }
  return -1;
}

function firstMisfit(values: ArrayLike<Cell>, { type, nullable }: ColumnDeclaration): number {
  if (type === "float" && values instanceof Float32Array) return firstNonFinite(values);
  // The long columns of text and flags need no call a row.
  if (type === "string" || type === "boolean") return firstOfOtherType(values, type === "string", nullable);
  const fits = FITS[type];
  for (let row = 0; row < values.length; row++) {
    if (values[row] === null ? !nullable : !fits(values[row])) return row;
  }
  return -1;
}

/** Throws unless every value is what its column declares. A NaN here is our fault, never the user's, so this is no `InputError`. */
export function checkTable({ declaration, columns, length }: AnyTable): void {
  for (const [name, column] of Object.entries(declaration.columns)) {
    const values = columns[name];
    if (values?.length !== length) throw new Error(`Column ${name} has ${values?.length} values for ${length} rows`);
    const row = firstMisfit(values, column);
    if (row >= 0) throw new Error(`Column ${name}, of type ${column.type}, holds ${values[row]} in row ${row + 1}`);
  }
}
