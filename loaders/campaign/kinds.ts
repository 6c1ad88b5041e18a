import type { Column } from "./table/column.js";
import { either, quoted } from "../wording.js";

/** Which of a few words a cell holds, in any letter case. -1, with an error, if none. */
export function kindAt(column: Column, row: number, kinds: readonly string[]): number {
  const text = column.text(row);
  const at = kinds.indexOf(text.toLowerCase());
  if (at < 0) column.error(row, `${text ? `${quoted(text)} is not known` : "is empty"}; expected ${either(kinds)}`);
  return at;
}
