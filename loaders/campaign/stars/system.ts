import type { AngleUnit } from "../parse/angle.js";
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

export type Mission = "Gaia" | "Hipparcos" | "SIMBAD";
export const GAIA_ID = /^(?:Gaia\b|\d{16,19}$)/i;
/** Frames whose right ascension is not a mean place, or which have none. */
const OTHER_FRAME = /no.?e|[gh]crs|cirs|itrs|tete|teme|gappt|precessed|apparent|gal|ecl/i;

export function firstIds(table: StarTable): string[] {
  return table.candidates("id").map((column) => (table.rowCount > 0 ? column.text(0) : ""));
}

/** Whose download this is. A list with an `id` column is the user's own work, wherever its stars came from. */
export function missionOf(table: StarTable): Mission | null {
  const names = table.candidates("id").map(({ name }) => name);
  if (/^(?:id|star)/.test(names[0] ?? "")) return null;
  if (names.some((name) => /^source_id$|DR\dName/.test(name)) || table.extra("photgmeanmag")) return "Gaia";
  if (firstIds(table).some((id) => GAIA_ID.test(id)) && names.some((name) => /^(?:Source|designation)$/.test(name)))
    return "Gaia";
  if (names[0] === "main_id" && table.extra("plxvalue", "otype", "coobibcode", "sptype")) return "SIMBAD";
  return names[0] === "HIP" && !table.extra("tyc1", "ramdeg") ? "Hipparcos" : null;
}

function frameNamed(text = ""): Star["frame"] | null {
  const name = /ICRS|FK5|FK4/i.exec(text)?.[0].toUpperCase();
  return (name as Star["frame"] | undefined) ?? null;
}

/** The frame of the positions in the column `ra`. */
export function frameOf(table: StarTable, ra: Column, settings: StarSettings): Star["frame"] {
  const parameter = (...keys: string[]): string | undefined =>
    keys.map((key) => table.raw.parameters?.get(key)).find(Boolean);
  const { description, system = parameter("radesys", "radecsys", "frame", "coordsys") } = ra.heading;
  const ownEquinox = /2000$|1950$/.test(ra.name);
  const oldEquinox = table.raw.format === "fits" && !system && Number(parameter("epoch")) === 1950 ? "1950" : undefined;
  const { equinox = ownEquinox ? undefined : (parameter("equinox") ?? oldEquinox) } = ra.heading;
  if (system && OTHER_FRAME.test(system) && !ownEquinox) {
    throw table.headerError(`${ra.heading.name} is in the frame ${quoted(system)}; expected ICRS, FK5 or FK4`);
  }
  // With no frame named, FITS has an equinox before 1984 mean FK4.
  const equinoxYear = Number(/(\d[\d.]*(?:E\+?\d+)?)/i.exec(equinox ?? "")?.[1]);
  const vizierSystem = [...table.raw.preamble.matchAll(/^#Coosys\s.*?:(.*)/gm)].at(-1)?.[1];
  const native = missionOf(table) === "Gaia" || (missionOf(table) === "SIMBAD" && !system) || isHipparcosOwn(table, ra);
  // VizieR labels its J2000 columns FK5 even where it only moved ICRS positions in time.
  const relabelled = ra.name === "_RAJ2000" && (missionOf(table) ?? frameNamed(vizierSystem) === "ICRS");
  const stated = ra.name.endsWith("1950")
    ? "FK4"
    : native || relabelled
      ? "ICRS"
      : (frameNamed(ra.name) ??
        frameNamed(description) ??
        frameNamed(system) ??
        frameNamed(vizierSystem) ??
        (equinoxYear < 1984 ? "FK4" : null));
  const j2000 = ra.name.endsWith("2000") || (!stated && equinoxYear === 2000);
  let frame = stated ?? settings.frame ?? "ICRS";
  if (frame === "FK4" && j2000) frame = "FK5";
  if (equinox && (frame !== "ICRS" || !stated) && equinoxYear !== (frame === "FK4" ? 1950 : 2000)) {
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
export function isHipparcosOwn(table: StarTable, ra: Column): boolean {
  const hasOwnDec = table.extra("dedeg", "derad", "dedms", "deicrs") !== null;
  return missionOf(table) === "Hipparcos" && hasOwnDec && /^ra(?:deg|rad|hms|icrs)$/.test(keyOf(ra.heading.name));
}
