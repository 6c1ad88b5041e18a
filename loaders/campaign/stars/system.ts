import type { AngleUnit } from "../parse/angle.js";
import { plain, unreadable } from "../../formats/text/plain.js";
import type { Column } from "../table/column.js";
import { keyOf } from "../../formats/tables/layout.js";
import type { Star } from "../types.js";
import { quoted } from "../../wording.js";
import type { StarTable } from "./layout.js";

/** `stars:` in campaign.yaml. What a file states about itself outranks it. */
export interface StarSettings {
  frame: Star["frame"] | null;
  epochYear: number | null;
  sigmaMas: number | null;
  raUnit: AngleUnit | null;
}

export type Mission = "Gaia" | "Hipparcos";
const GAIA_ID = /^(?:Gaia\b|\d{16,19}$)/i;
const HIPPARCOS_EPOCH = 1991.25;
const GAIA_EPOCHS: Record<string, number> = { DR1: 2015, DR2: 2015.5, EDR3: 2016, DR3: 2016 };

/** A year such as `2016.0`, `J2000` or `B1950`. */
export function parseEpoch(text: string): number {
  const digits = /^[JB]? ?([12]\d{3}(?:[.,]\d*)?)$/i.exec(plain(text))?.[1];
  if (!digits) throw unreadable(text, "is not a year such as 2016.0");
  return Number(digits.replace(",", "."));
}

function firstIds(table: StarTable): string[] {
  return table.candidates("id").map((column) => (table.rowCount > 0 ? column.text(0) : ""));
}

/** Whose download this is. A list with an `id` column is the user's own work, wherever its stars came from. */
export function missionOf(table: StarTable): Mission | null {
  const names = table.candidates("id").map(({ name }) => name);
  if (/^(?:id|star)/.test(names[0] ?? "")) return null;
  if (names.some((name) => /^source_id$|DR\dName/.test(name)) || table.extra("photgmeanmag")) return "Gaia";
  if (firstIds(table).some((id) => GAIA_ID.test(id)) && names.some((name) => /^(?:Source|designation)$/.test(name)))
    return "Gaia";
  return names[0] === "HIP" && !table.extra("tyc1", "ramdeg") ? "Hipparcos" : null;
}

function frameNamed(text = ""): Star["frame"] | null {
  const name = /ICRS|FK5|FK4/i.exec(text)?.[0].toUpperCase();
  return (name as Star["frame"] | undefined) ?? null;
}

/** The frame of the positions in the column `ra`. */
export function frameOf(table: StarTable, ra: Column, settings: StarSettings): Star["frame"] {
  const { system, equinox, description } = ra.heading;
  const vizierSystem = [...table.raw.preamble.matchAll(/^#Coosys\s.*?:(.*)/gm)].at(-1)?.[1];
  const native = missionOf(table) === "Gaia" || isHipparcosOwn(table, ra);
  // VizieR labels its J2000 columns FK5 even where it only moved ICRS positions in time.
  const relabelled = ra.name === "_RAJ2000" && (missionOf(table) ?? frameNamed(vizierSystem) === "ICRS");
  const stated = ra.name.endsWith("1950")
    ? "FK4"
    : native || relabelled
      ? "ICRS"
      : (frameNamed(ra.name) ?? frameNamed(description) ?? frameNamed(system) ?? frameNamed(vizierSystem));
  const j2000 = ra.name.endsWith("2000");
  let frame = stated ?? settings.frame ?? "ICRS";
  if (frame === "FK4" && j2000) frame = "FK5";
  if (equinox && frame !== "ICRS" && !equinox.includes(frame === "FK4" ? "1950" : "2000")) {
    throw table.headerError(
      `${ra.heading.name} is for equinox ${quoted(equinox)}; expected J2000 (FK5) or B1950 (FK4)`,
    );
  }
  if (settings.frame && settings.frame !== frame) {
    const message = `the file's positions are ${frame}, which is used in place of stars.frame (${settings.frame})`;
    table.reading.notice("star-frame", message, table.headerSource);
  } else if (!settings.frame && !stated) {
    table.reading.notice("star-frame", "stars.frame is not stated, so ICRS is assumed", table.headerSource);
  }
  return frame;
}

/** Whether a column is one of those in which Hipparcos gives its positions at its own epoch. */
function isHipparcosOwn(table: StarTable, ra: Column): boolean {
  const hasOwnDec = table.extra("dedeg", "derad", "dedms", "deicrs") !== null;
  return missionOf(table) === "Hipparcos" && hasOwnDec && /^ra(?:deg|rad|hms|icrs)$/.test(keyOf(ra.heading.name));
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

/** The epoch that the file states for all positions in the column `ra`. */
export function statedEpoch(table: StarTable, ra: Column): number | undefined {
  const { description = "", epoch = "" } = ra.heading;
  const described = /\bep(?:och)? ?[=:]? ?[JB]?([12]\d{3}(?:\.\d+)?)/i.exec(description)?.[1];
  const year = described ?? /[12]\d{3}(?:\.\d+)?/.exec(epoch)?.[0];
  if (year) return Number(year);
  const mission = missionOf(table);
  if (ra.name === "_RAB1950") return 1950;
  if (/^_|^RAmdeg$/.test(ra.name) || (mission && ra.heading.name === "RAJ2000")) return 2000;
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

/** The epoch of each row's position in the column `ra`. */
export function epochReader(
  table: StarTable,
  ra: Column,
  frame: Star["frame"],
  settings: StarSettings,
): (row: number) => number {
  let common = statedEpoch(table, ra);
  // In an archive's file, an epoch column dates the catalogue's own positions and not those moved to 2000 or 1950.
  const moved =
    /^_|2000$|1950$|^RAmdeg$/.test(ra.name) &&
    (common !== undefined || table.raw.format === "vizier" || missionOf(table) !== null);
  const column = moved ? null : table.optional("epoch");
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
      const year = column.parse(row, parseEpoch);
      return year === null ? NaN : fromFile(year);
    }
    common ??= settingEpoch(table, frame, settings);
    return stated ? fromFile(common) : common;
  };
}
