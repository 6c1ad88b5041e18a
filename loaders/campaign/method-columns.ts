import type { Table } from "./table/table.js";
import { kindAt } from "./kinds.js";
import { type CraterPoints, METHODS, RIM } from "./types.js";
import { closest, either, quoted } from "../wording.js";

const LENGTH = { units: { km: 1, m: 0.001 }, oftenBlank: true, hasLookalikes: true } as const;

/** The columns of a table of plates that say how a crater was measured. */
export const METHOD_COLUMNS = {
  method: { names: ["measured_by"], oftenBlank: true },
  diameter: { names: ["diameter"], range: [0.001, 3500], ...LENGTH },
  sigmaDiameter: { names: ["sigma_diameter"], range: [1e-6, 3500], ...LENGTH },
} as const;

export type MethodColumns = Pick<CraterPoints, "method" | "diameterKm" | "sigmaDiameterKm">;

/** For every row of the table. Diameters are read on the rows of rims alone. */
export function readMethodColumns(
  table: Table<keyof typeof METHOD_COLUMNS>,
  isCrater: (row: number) => boolean,
): MethodColumns {
  const column = table.optional("method");
  if (!column) return {};
  const { texts, which } = column.distinct();
  const isFilled = texts.some((text) => text.length > 1);
  // A logbook may keep its measurers' names under this heading.
  if (isFilled && !texts.some((text) => closest(text, METHODS))) {
    const message = `the column ${quoted(column.heading.name)} is not read, since no row says ${either(METHODS.slice(1))}; these are taken as your own measurements`;
    table.reading.warn("unread-column", message, table.headerSource);
    return {};
  }
  const known = texts.map((text) => METHODS.findIndex((method) => method === text.toLowerCase()));
  const method = Uint8Array.from(which, (text, row) => {
    if (!isCrater(row)) return 0;
    return known[text] >= 0 ? known[text] : column.isBlank(row) ? 0 : Math.max(0, kindAt(column, row, METHODS));
  });
  if (!method.includes(RIM)) return { method };

  const [diameters, sigmas] = [table.withUnit("diameter").at(0), table.withUnit("sigmaDiameter").at(0)];
  const [diameterKm, sigmaDiameterKm] = [diameters, sigmas].map((lengths) =>
    Float64Array.from(method, (code, row) => (code === RIM && lengths?.optionalNumber(row)) || 0),
  );
  method.forEach((code, row) => {
    if (code === RIM && (diameters?.isBlank(row) ?? true) !== (sigmas?.isBlank(row) ?? true))
      table.error(row, "value", "diameter_km and sigma_diameter_km go together, but only one of them is given");
  });
  return { method, diameterKm, sigmaDiameterKm };
}

/** The same columns at some of their rows. A column that is 0 on all of those is left out. */
export function methodColumnsAt(columns: MethodColumns, rows: Int32Array): MethodColumns {
  const method = columns.method && Uint8Array.from(rows, (row) => columns.method?.[row] ?? 0);
  if (!method?.some(Boolean)) return {};
  const [diameterKm, sigmaDiameterKm] = [columns.diameterKm, columns.sigmaDiameterKm].map(
    (values) => values && Float64Array.from(rows, (row) => values[row]),
  );
  return diameterKm?.some(Boolean) ? { method, diameterKm, sigmaDiameterKm } : { method };
}
