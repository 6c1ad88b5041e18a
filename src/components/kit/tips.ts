import * as Plot from "@observablehq/plot";
import { formatCell, quantityOf } from "./quantities.js";
import { workshop } from "./workshop.js";

function lineOf(row: object, column: string): string {
  const [label, unit = ""] = quantityOf(column);
  return `${label}: ${formatCell(column, Reflect.get(row, column))}${/^[a-zσ]/.test(unit) ? " " : ""}${unit}`;
}

/** A tip for the point under the pointer: the first column as a heading, then a line for each other that has a value. */
export function tips(
  rows: readonly object[],
  { x, y }: Pick<Plot.TipOptions, "x" | "y">,
  [heading, ...others]: readonly string[],
): Plot.Markish {
  if (workshop) return null;
  // Written when it is shown, not beforehand for every row.
  const title = (row: object): string =>
    [
      Reflect.get(row, heading),
      ...others.filter((column) => (Reflect.get(row, column) ?? null) !== null).map((column) => lineOf(row, column)),
    ].join("\n");
  return Plot.tip(rows, Plot.pointer({ x, y, title: Plot.identity, format: { title }, maxRadius: 14 }));
}

/** The column `resolved`, where some row is not. */
export const unresolvedTip = (rows: readonly object[]): string[] =>
  rows.some((row) => Reflect.get(row, "resolved") === false) ? ["resolved"] : [];
