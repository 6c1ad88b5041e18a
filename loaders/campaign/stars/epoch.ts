import { keyOf } from "../../formats/tables/layout.js";
import { plain, unreadable } from "../../formats/text/plain.js";
import { InputError } from "../../problems.js";
import { julianYear } from "../../time/instant.js";
import { quoted } from "../../wording.js";
import { parseTime } from "../parse/time.js";
import type { Column } from "../table/column.js";
import { parseCounted } from "../times/counted.js";
import type { Star } from "../types.js";
import { STAR_LAYOUT, type StarTable } from "./layout.js";
import { firstIds, GAIA_ID, isHipparcosOwn, missionOf, type StarSettings } from "./system.js";

const HIPPARCOS_EPOCH = 1991.25;
const GAIA_EPOCHS: Record<string, number> = { DR1: 2015, DR2: 2015.5, EDR3: 2016, DR3: 2016 };
const YEAR = /^[JB]? ?([12]\d{3}(?:[.,]\d*)?)$/i;
/** As in VizieR's `Right ascension on ICRS, at "Epoch"`. */
const POINTS_TO_COLUMN = /\bat\W+(?:mean |observation )?epoch(?!\s*[=:]?\s*[JB]?\d)/i;

/** A year such as `2016.0`, `J2000` or `B1950`; or a date, a Julian date or an MJD. */
export function parseEpoch(text: string): number {
  const digits = YEAR.exec(plain(text))?.[1];
  if (digits) return Number(digits.replace(",", "."));
  try {
    return julianYear(parseTime(text, "UTC"));
  } catch {
    throw unreadable(text, "is not a year such as 2016.0");
  }
}

function gaiaReleaseEpoch(table: StarTable): number | undefined {
  const ids = table.candidates("id").map((column) => `gaia ${column.name} ${table.rowCount ? column.text(0) : ""}`);
  if (/epoch_prop/i.test(table.raw.preamble)) return undefined;
  // A query that joins two releases names both, and settles nothing.
  for (const text of [ids.join(" "), table.raw.preamble]) {
    const epochs = new Set(
      [...text.matchAll(/gaia[ _]?(E?DR\d)/gi)].map((match) => GAIA_EPOCHS[match[1].toUpperCase()]),
    );
    if (epochs.size === 1) return [...epochs][0];
  }
  return undefined;
}

function parameterEpoch(table: StarTable): number | undefined {
  const { parameters, format } = table.raw;
  const name = [...STAR_LAYOUT.epoch.names, "ref_epoc", "ref_ep"].find((each) => parameters?.has(keyOf(each)));
  const text = name && parameters?.get(keyOf(name));
  // Standing alone, EPOCH is FITS's old word for the equinox.
  const alone =
    format === "fits" && name === "epoch" && !["equinox", "radesys", "radecsys"].some((key) => parameters?.has(key));
  if (!text || (alone && /^(?:2000|1950)\.?0*$/.test(text))) return undefined;
  try {
    return parseEpoch(/^[\d.]+[ED][+-]?\d+$/i.test(text) ? String(Number(text.replace(/d/i, "e"))) : text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    table.reading.warn("star-epoch", `the file's ${name} ${error.message}, and is not used`, table.headerSource);
    return void parameters?.delete(keyOf(name));
  }
}

function describedEpoch({ heading }: Column): string | undefined {
  return /\bep(?:och)? ?[=:]? ?[JB]?([12]\d{3}(?:\.\d+)?)/i.exec(heading.description ?? "")?.[1];
}

/** The epoch that the file states for all positions in the column `ra`. */
export function statedEpoch(table: StarTable, ra: Column): number | undefined {
  const year = describedEpoch(ra) ?? /(?<!\d)[12]\d{3}(?!\d)(?:\.\d+)?/.exec(ra.heading.epoch ?? "")?.[0];
  if (year) return Number(year);
  const mission = missionOf(table);
  if (ra.name === "_RAB1950") return 1950;
  if (ra.name.startsWith("_") || (mission && ra.heading.name === "RAJ2000")) return 2000;
  const declared = parameterEpoch(table);
  if (declared !== undefined) return declared;
  if (ra.name === "RAmdeg" || mission === "SIMBAD") return 2000;
  // Outside VizieR, J2000 in a name may mean the equinox or the epoch.
  if (ra.name.endsWith("2000")) return undefined;
  if (isHipparcosOwn(table, ra)) return HIPPARCOS_EPOCH;
  return mission === "Gaia" ? gaiaReleaseEpoch(table) : undefined;
}

/** The epoch of a list that states none. */
function settingEpoch(table: StarTable, frame: Star["frame"], { epochYear }: StarSettings): number {
  const mission = missionOf(table) ?? (GAIA_ID.test(firstIds(table)[0] ?? "") ? "Gaia" : null);
  const usual = mission === "Gaia" ? Object.values(GAIA_EPOCHS) : [HIPPARCOS_EPOCH];
  const advice = mission === "Gaia" ? "2016.0 for DR3 and EDR3, 2015.5 for DR2" : `${HIPPARCOS_EPOCH} as published`;
  if (mission && epochYear === null) {
    throw table.headerError(
      `the epoch of these ${mission} positions is ambiguous: no ref_epoch column dates them; set stars.epoch in campaign.yaml (${advice})`,
    );
  }
  const year = epochYear ?? (frame === "FK4" ? 1950 : 2000);
  if (mission && !usual.includes(year)) {
    const message = `this looks like a ${mission} list, whose epoch is ${advice}, but stars.epoch is ${year}; that is right only if the positions were moved to it`;
    table.reading.warn("star-epoch", message, table.headerSource);
  } else if (epochYear === null) {
    const message = `the epoch of the positions is stated nowhere, so ${year} is assumed; set stars.epoch in campaign.yaml`;
    table.reading.warn("star-epoch", message, table.headerSource);
  }
  return year;
}

/** An epoch column dates a catalogue's own positions, and not those that it or an archive has moved to 2000 or 1950. */
function isMoved(table: StarTable, ra: Column): boolean {
  if (ra.name.startsWith("_")) return true;
  if (!/2000$|1950$|^RAmdeg$/.test(ra.name)) return false;
  if (describedEpoch(ra)) return true;
  if (POINTS_TO_COLUMN.test(ra.heading.description ?? "")) return false;
  return Boolean(ra.heading.epoch ?? missionOf(table) ?? table.extra("tyc1"));
}

function epochAt(column: Column, row: number): number | null {
  const { timeCount } = column.heading;
  return column.parse(row, (text) => {
    const counted = timeCount && timeCount.unitS <= 86400 && parseCounted(text, timeCount, "TT");
    return counted ? julianYear(counted.instant) : parseEpoch(text);
  });
}

/** The epoch of each row's position in the column `ra`. */
export function epochReader(
  table: StarTable,
  ra: Column,
  frame: Star["frame"],
  settings: StarSettings,
): (row: number) => number {
  let common = statedEpoch(table, ra);
  // A column known only by its UCD may be a mean epoch of observation, beside positions that have a date of their own.
  const [candidate] = table.candidates("epoch");
  const byUcdAlone = candidate && !keyOf(candidate.heading.name).includes(keyOf(candidate.name));
  const applies =
    POINTS_TO_COLUMN.test(ra.heading.description ?? "") ||
    !byUcdAlone ||
    (common === undefined && table.candidates("epoch").length === 1 && table.raw.format !== "vizier");
  const column = candidate && applies && !isMoved(table, ra) ? candidate : null;
  if (candidate && !column) {
    const message = `the column ${quoted(candidate.heading.name)} is not used, since it is not known to date ${ra.heading.name}`;
    table.reading.notice("column", message, table.headerSource);
  }
  let noted = false;
  const fromFile = (year: number): number => {
    if (!noted && settings.epochYear !== null && year !== settings.epochYear) {
      const message = `the file gives ${ra.heading.name} for epoch ${year}, which is used in place of stars.epoch (${settings.epochYear})`;
      table.reading.notice("star-epoch", message, table.headerSource);
      noted = true;
    }
    return year;
  };
  const stated = common !== undefined;
  return (row) => {
    if (column && !column.isBlank(row)) {
      const year = epochAt(column, row);
      return year === null ? NaN : fromFile(year);
    }
    common ??= settingEpoch(table, frame, settings);
    return stated ? fromFile(common) : common;
  };
}
