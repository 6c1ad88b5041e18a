import { type AngleKind, type AngleUnit, parseAngle, unmarkedLeadingField } from "../parse/angle.js";
import { quoted } from "../../wording.js";
import type { Column } from "./column.js";
import { keyOf } from "../../formats/tables/layout.js";

const RADIAN_DEG = 180 / Math.PI;
export const DEGREE_UNITS = { deg: 1, degree: 1, degrees: 1, d: 1, dms: 1, rad: RADIAN_DEG, radians: RADIAN_DEG };
export const RA_UNITS = { ...DEGREE_UNITS, h: 15, hr: 15, hour: 15, hours: 15, hms: 15, hourangle: 15 };

/** Degrees from a row. A cell that is blank or cannot be read is an error, and gives null. */
export type AngleReader = (row: number) => number | null;

function unitOf({ unit, spec }: Column): AngleUnit | null {
  const size = unit && spec.units?.[unit];
  return !size ? null : size === 1 ? "degrees" : size === 15 ? "hours" : "radians";
}

/** Catalogues and logbooks may give sign, minutes and seconds a column each. */
function joiner(column: Column): ((row: number) => string) | null {
  const part = (...endings: string[]): Column | null =>
    column.table.extra(...endings.map((e) => keyOf(column.name) + e));
  const minutes = part("m", "min", "minutes", "arcmin");
  // A list may also give the whole angle in one column.
  if (!minutes || !column.distinct().texts.every((text) => /^\D?\d*$/.test(text))) return null;
  const [sign, seconds] = [part("sign", "signum"), part("s", "sec", "seconds", "arcsec")];
  return (row) => `${sign?.text(row) ?? ""}${column.text(row)} ${minutes.text(row)} ${seconds?.text(row) ?? ""}`;
}

/** `05 34 31.9` is in hours by custom, even under `ra_deg`, unless the column's values go beyond 24. */
function sexagesimalUnit(column: Column, textOf: (row: number) => string, stated: AngleUnit | null): AngleUnit {
  const { table, heading } = column;
  if (stated === "hours" || column.unit === "dms") return stated ?? "hours";
  const leading = Array.from({ length: table.rowCount }, (_, row) => unmarkedLeadingField(textOf(row).trim()));
  const [all, beyond] = [0, 24].map((least) => leading.filter((field) => field !== null && field >= least).length);
  if (beyond > (stated ? 0 : all / 4)) return "degrees";
  if (stated) {
    const message = `${quoted(heading.name)} holds sexagesimal values, all below 24, which are taken as hours; if they are degrees, name the column ra_dms`;
    table.reading.warn("angle-unit", message, table.headerSource);
  }
  return "hours";
}

/** `unit` overrides what the column's name says. */
export function angleReader(column: Column, kind: AngleKind, unit: AngleUnit | null = null): AngleReader {
  const joined = joiner(column);
  const textOf = joined ?? ((row: number): string => column.text(row));
  const stated = unit ?? unitOf(column);
  const most = { longitude: 180, latitude: 90, "right-ascension": 360 }[kind];
  const least = kind === "right-ascension" ? 0 : -most;
  let sexagesimal = unit;
  if (column.scale !== 1 && !unit) {
    return (row) => {
      const degrees = column.number(row);
      return degrees === null ? null : column.parse(row, () => parseAngle(String(degrees), kind, "degrees"));
    };
  }
  return (row) => {
    const text = textOf(row).trim();
    if (column.text(row) === "") return column.error(row, "is empty; expected an angle");
    if ((stated ?? "degrees") === "degrees" && /^[+-]?\d+\.\d+$/.test(text)) {
      const degrees = Number(text);
      if (degrees >= least && degrees < most) return degrees;
    }
    const unmarked = kind === "right-ascension" && unmarkedLeadingField(text) !== null;
    const inUnit = unmarked ? (sexagesimal ??= sexagesimalUnit(column, textOf, stated)) : stated;
    return column.parse(row, () => parseAngle(text, kind, inUnit));
  };
}
