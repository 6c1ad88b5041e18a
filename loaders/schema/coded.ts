import type { AnyTable } from "./table.js";

/** A long column of few different values: row r holds `cells[codes[r]]`. */
export interface Coded {
  cells: readonly (string | number | boolean | null)[];
  codes: Int32Array;
}

const unread = new WeakMap<object, Map<string, Coded>>();

/** Adds a column that becomes a plain array when it is first read. Writers take the codes, and so never make it. */
export function addCoded(columns: object, name: string, coded: Coded): void {
  const own = unread.get(columns) ?? new Map<string, Coded>();
  unread.set(columns, own.set(name, coded));
  const settle = (value: unknown): unknown => {
    own.delete(name);
    // A frozen table keeps its getter, which then makes the array each time.
    Reflect.defineProperty(columns, name, { value, writable: true });
    return value;
  };
  const get = (): unknown => {
    const values = new Array(coded.codes.length);
    for (let row = 0; row < values.length; row++) values[row] = coded.cells[coded.codes[row]];
    return settle(values);
  };
  Object.defineProperty(columns, name, { get, set: settle, enumerable: true, configurable: true });
}

/** Nothing once the column has been read, since it may then have been changed. */
export const codedColumn = ({ columns }: AnyTable, name: string): Coded | undefined => unread.get(columns)?.get(name);
