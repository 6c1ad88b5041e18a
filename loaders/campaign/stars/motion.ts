import { RAD_PER_DEG } from "../../maths/units.js";
import type { Column } from "../table/column.js";
import type { Star } from "../types.js";
import { quoted } from "../../wording.js";
import { type StarTable, TIME_RATES } from "./layout.js";
import { missionOf } from "./system.js";

/** Stars bright enough for a plate move by milliarcseconds a year, so a list that seldom reaches this is in a larger unit. */
const SUSPICIOUSLY_SLOW_MAS_YR = 0.5;

/** A list with positions for two equinoxes has a motion for each, of which one may go without its year. */
function motionColumn(table: StarTable, field: "pmRa" | "pmDec", frame: Star["frame"]): Column | null {
  const [own, other] = frame === "FK4" ? ["1950", "2000"] : ["2000", "1950"];
  const columns = table.candidates(field).filter(({ name }) => !name.endsWith(other));
  const column = columns.find(({ name }) => name.endsWith(own)) ?? columns[0];
  return column ? table.checked(column) : null;
}

function checkUnstatedUnit(table: StarTable, column: Column): void {
  const sizes = Array.from({ length: table.rowCount }, (_, row) =>
    Math.abs(Number(column.text(row).replace(",", "."))),
  );
  const moving = sizes.filter((size) => size > 0);
  const slow = moving.filter((size) => size < SUSPICIOUSLY_SLOW_MAS_YR).length;
  if (moving.length >= 3 && slow > 0.9 * moving.length) {
    throw table.headerError(
      `the column ${quoted(column.heading.name)} states no unit, and its values are too small for mas/yr; name it pmra_mas_yr, pmra_arcsec_yr or pmra_s_yr, and pmdec likewise`,
    );
  }
  const message = `the column ${quoted(column.heading.name)} states no unit, so mas/yr times cos δ is assumed`;
  table.reading.notice("star-motion", message, table.headerSource);
}

/** Reads a row's proper motion, which is null unless both parts are there. */
export function motionReader(
  table: StarTable,
  frame: Star["frame"],
): (row: number, decDeg: number) => Star["properMotion"] {
  const [inRa, inDec] = [motionColumn(table, "pmRa", frame), motionColumn(table, "pmDec", frame)];
  if (!inRa && !inDec) return () => null;
  if (!inRa || !inDec)
    throw table.headerError(`the column ${inRa ? "pmdec" : "pmra"}_mas_yr is missing, though its partner is there`);
  if (!inRa.unit && !missionOf(table)) checkUnstatedUnit(table, inRa);
  if (!inDec.unit && inRa.unit && inRa.unit !== "mas_yr") {
    throw table.headerError(
      `the column ${quoted(inDec.heading.name)} states no unit; expected pmdec_mas_yr or pmdec_arcsec_yr`,
    );
  }
  const inTime = inRa.unit !== null && inRa.unit in TIME_RATES && !/cos/i.test(inRa.name);
  const lacksCosine =
    inTime || /(?:without|not (?:multiplied by|times)) (?:the )?cos/i.test(inRa.heading.description ?? "");
  return (row, decDeg) => {
    const [raMasYr, decMasYr] = [inRa.optionalNumber(row), inDec.optionalNumber(row)];
    if (raMasYr === null || decMasYr === null) return null;
    return { raMasYr: lacksCosine ? raMasYr * Math.cos(decDeg * RAD_PER_DEG) : raMasYr, decMasYr };
  };
}
