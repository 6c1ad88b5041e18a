import type { Column } from "./table/column.js";
import { either, quoted } from "./wording.js";

/** One of a few words, in any letter case. */
export function kindAt<Kind extends string>(column: Column, row: number, kinds: readonly Kind[]): Kind | null {
  const text = column.text(row);
  let at = kinds.indexOf(text as Kind);
  if (at < 0) at = kinds.indexOf(text.toLowerCase() as Kind);
  if (at >= 0) return kinds[at];
  return column.error(row, `${text ? `${quoted(text)} is not known` : "is empty"}; expected ${either(kinds)}`);
}
