import { parquetPieces } from "../../loaders/publish/parquet.js";
import { count, flag, optional, real, single, text } from "../../loaders/schema/declare.js";
import { tableOf } from "../../loaders/schema/table.js";

export const PROVENANCE = { title: 'Луна <b> & "co"', simulated: true, credit: null, ephemeris: "DE405" };

export const SAMPLE = {
  description: "Every type of column.",
  columns: {
    id: text("Identifier"),
    name: optional(text("Name")),
    used: flag("Whether it was used"),
    checked: optional(flag("Whether it was checked")),
    n: count("A count"),
    maybe_n: optional(count("Another")),
    xi_km: optional(real("km", "A length")),
    residual_arcsec: single("arcsec", "An angle"),
  },
};

// prettier-ignore
export const SAMPLE_ROWS = [
  { id: "6917528997577384321", name: "Mösting A", used: true, checked: null, n: 3, maybe_n: null, xi_km: -156.25, residual_arcsec: Math.fround(-0.1) },
  { id: "6917528997577384322", name: null, used: false, checked: true, n: -1, maybe_n: 0, xi_km: null, residual_arcsec: 0 },
  { id: "007", name: '=1+1, "Щука" <&> 月', used: true, checked: false, n: 0, maybe_n: 7, xi_km: 0.1 + 0.2, residual_arcsec: 1234.5 },
];

export const sampleTable = () => tableOf(SAMPLE, SAMPLE_ROWS);

export const parquetOf = (...args: Parameters<typeof parquetPieces>) => Buffer.concat(parquetPieces(...args));
