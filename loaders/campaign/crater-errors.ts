// What a row of a crater list says of the error of its own place.
import { MOON_RADIUS_KM, RAD_PER_DEG } from "../maths/units.js";
import type { Source } from "../problems.js";
import { quoted } from "../wording.js";
import type { Table } from "./table/table.js";
import type { Campaign, Crater } from "./types.js";

export interface ListedCrater extends Crater {
  source?: Source & { stepDeg: number };
}

/** A campaign keeps its craters' rows apart, so that the same list in another order or file gives equal craters. */
export function withoutRows(listed: readonly ListedCrater[]): Pick<Campaign, "craters" | "craterRows"> {
  const craterRows = new Map<string, Source & { stepDeg: number }>();
  const craters = listed.map(({ source, ...crater }) => {
    if (source) craterRows.set(crater.id, source);
    return crater;
  });
  return { craters, craterRows };
}

export const withRows = ({ craters, craterRows }: Campaign): ListedCrater[] =>
  craters.map((crater) => ({ ...crater, source: craterRows?.get(crater.id) }));

/** A row's `sigma_km`: Infinity for `free`, and null where it has none. */
export function sigmaReader(table: Table<"sigma">): (row: number) => number | null {
  const candidates = table.candidates("sigma");
  const column = candidates.find(({ unit }) => unit);
  if (!column && candidates.length > 0) {
    const message = `the column ${quoted(candidates[0].heading.name)} is ignored, since it states no length; name it sigma_km to have it read`;
    table.reading.warn("column", message, table.headerSource);
  }
  return (row) => {
    if (!column || column.isBlank(row)) return null;
    const text = column.text(row).trim();
    if (text.toLowerCase() === "free") return Infinity;
    return /\d/.test(text)
      ? column.optionalNumber(row)
      : column.error(row, `${quoted(text)} is not a number or "free"`);
  };
}

/** 0.1° for `21.8`, and a minute of arc for `21 48`. */
function typedStepDeg(text: string): number {
  const fields = text.match(/\d+(?:[.,]\d+)?/g) ?? [""];
  return 60 ** (1 - fields.length) * 10 ** -(fields[fields.length - 1].split(/[.,]/)[1]?.length ?? 0);
}

/** The finer of the two, since programs drop trailing zeros. 0 if the angles are finer than their text, as in radians. */
export function placeStepDeg(texts: readonly string[], anglesDeg: readonly number[]): number {
  const stepDeg = Math.min(...texts.map(typedStepDeg));
  return anglesDeg.every((deg) => Math.abs(deg / stepDeg - Math.round(deg / stepDeg)) < 1e-6) ? stepDeg : 0;
}

/**
 * The standard error of a uniform rounding, for a row without `sigma_km`. One within the list's own sigma is taken as
 * part of that, and gives 0.
 */
export function roundingKm({ sigmaKm, source }: ListedCrater, listSigmaKm: number): number {
  const km = ((source?.stepDeg ?? 0) * RAD_PER_DEG * MOON_RADIUS_KM) / Math.sqrt(12);
  return sigmaKm === undefined && km > listSigmaKm ? km : 0;
}

/** The error of a crater's listed place along either axis of the surface; Infinity for a `free` one. */
export const placeSigmaKm = (crater: ListedCrater, listSigmaKm: number): number =>
  crater.sigmaKm ?? Math.hypot(listSigmaKm, roundingKm(crater, listSigmaKm));
