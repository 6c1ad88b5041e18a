import { codedColumn } from "../../schema/coded.js";
import type { ColumnDeclaration } from "../../schema/declare.js";
import type { AnyTable } from "../../schema/table.js";

export type Cell = string | number | boolean | null;

const FITS: Record<ColumnDeclaration["type"], (value: Cell) => boolean> = {
  string: (value) => typeof value === "string",
  boolean: (value) => typeof value === "boolean",
  int: (value) => typeof value === "number" && (value | 0) === value,
  double: (value) => Number.isFinite(value),
  float: (value) => typeof value === "number" && Number.isFinite(Math.fround(value)),
};

/** On its own so that the long columns get a loop that sees one kind of array. */
function firstNonFinite(values: Float32Array): number {
  // An exponent of all ones carries into the sign when one is added to it.
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  let carried = 0;
  for (let row = 0; row < bits.length; row++) carried |= (bits[row] & 0x7f800000) + 0x800000;
  return carried < 0 ? values.findIndex((value) => !Number.isFinite(value)) : -1;
}

function firstMisfit(values: ArrayLike<Cell>, { type, nullable }: ColumnDeclaration): number {
  if (type === "float" && values instanceof Float32Array) return firstNonFinite(values);

  const fits = FITS[type];
  for (let row = 0; row < values.length; row++) {
    if (values[row] === null ? !nullable : !fits(values[row])) return row;
  }
  return -1;
}

/** Throws unless every value is what its column declares. A NaN here is our fault, never the user's, so this is no `InputError`. */
export function checkTable(table: AnyTable): void {
  const { declaration, columns, length } = table;
  for (const [name, column] of Object.entries(declaration.columns)) {
    const coded = codedColumn(table, name);
    if (coded?.codes.length === length && firstMisfit(coded.cells, column) < 0) continue;
    const values = columns[name];
    if (values?.length !== length) throw new Error(`Column ${name} has ${values?.length} values for ${length} rows`);
    const row = firstMisfit(values, column);
    if (row >= 0) throw new Error(`Column ${name}, of type ${column.type}, holds ${values[row]} in row ${row + 1}`);
  }
}
