import type { Grid } from "./grid.js";

/** A column of numbers that count time. A cell may hold two numbers, which add up. */
export interface TimeCount {
  originMjd: number;
  unitS: number;
  /** On UTC: whether the count includes leap seconds, or squeezes each into its day. Otherwise every day has 86400 s. */
  leaps?: "counted" | "squeezed";
}

/** A column's name, and whatever the file declares about it. */
export interface Heading {
  name: string;
  unit?: string;
  description?: string;
  ucd?: string;
  /** As the file names it, such as `ICRS` or `eq_FK5`. */
  system?: string;
  equinox?: string;
  epoch?: string;
  /** As the file names it, such as `TAI`. */
  timeScale?: string;
  timeCount?: TimeCount;
  /** Where the clock is taken to stand, such as `BARYCENTER`. */
  timePlace?: string;
}

/** A table as its file holds it, whatever the format, before any cell has a meaning. */
export interface RawTable {
  /** `xlsx` stands for any workbook. */
  format: "text" | "xlsx" | "vizier" | "ecsv" | "votable" | "fits" | "hipparcos" | "ipac" | "simbad" | "sextractor";
  headings: Heading[];
  /** A FITS table has no lines, and numbers its rows in their place. */
  headerLine?: number;
  grid: Grid;
  delimiter?: string;
  /** Whether it is certain that no cell holds a comma. */
  commaFree?: boolean;
  /** Comments and parameters above the rows. */
  preamble: string;
  /** What the file declares for the whole table, by `keyOf` its name: FITS cards, ECSV's meta, a VOTable's PARAMs. */
  parameters?: Map<string, string>;
  /** Lines with fewer cells than the header. */
  shortLines?: number[];
  /** Comments that have as many cells as a row. */
  commentedLines?: number[];
}

/** Whether people type such a table, and so may misspell its headings or put remarks among its rows. */
export function isTyped({ format }: RawTable): boolean {
  return format === "text" || format === "xlsx";
}
