import type { Tables } from "../schema/index.js";
import { rowsOf, type Table, tableOf } from "../schema/table.js";
import { PLATES } from "./tables.js";

const CONSTANTS = ["a", "b", "c", "d", "e", "f"] as const;

/** An exposure may have two plates, and here each has a row. */
export function platesTable(exposures: Tables["exposures"]): Table<typeof PLATES> {
  const rows = rowsOf(exposures).flatMap((row) =>
    (["plate", "lunar"] as const).flatMap((prefix) => {
      const [a, b, c, d, e, f] = CONSTANTS.map((name) => row[`${prefix}_${name}`]);
      const plate = prefix === "plate" && row.tie !== "starless" ? "star" : "lunar";
      return a === null ? [] : { exposure: row.exposure, plate, a, b, c, d, e, f };
    }),
  );
  return tableOf(PLATES, rows);
}
