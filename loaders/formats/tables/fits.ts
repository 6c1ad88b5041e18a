import { CARD_BYTES } from "../fits/header.js";
import { inputError } from "../../problems.js";
import { mjdOfDate } from "../../time/instant.js";
import type { FitsHeader } from "../fits/header.js";
import { type FitsColumn, type FitsTable, readFitsTables } from "../fits/table.js";
import { LIMITS } from "../limits.js";
import { declareAstropyMeta } from "./astropy.js";
import { chooseTable } from "./choose.js";
import { Grid } from "./grid.js";
import { keyOf, type Matcher } from "./layout.js";
import type { Heading, RawTable } from "./raw-table.js";
import { unitRatio } from "./units.js";

const TIME_SCALE = /^(?:TAI|IAT|TT|TDT|ET|UT1|UTC|GMT|GPS|TCG|TCB|TDB|LOCAL)\b/;
/** The columns that the header's time keywords describe without saying so. */
const TIME_NAME = /^(?:time|t?start|t?stop)$/i;
const ASTROPY_LINE_LENGTH = 70;

/** Where counted times start (FITS standard 4.0, section 9.2.2). */
function originMjdOf(header: FitsHeader): number | null {
  const split = (keyword: string): number | null => {
    const whole = header.number(`${keyword}I`);
    return whole === null ? header.number(keyword) : whole + (header.number(`${keyword}F`) ?? 0);
  };
  const [mjd, jd] = [split("MJDREF"), split("JDREF")];
  const date = /^(\d{4})-(\d\d)-(\d\d)(?:T(\d\d):(\d\d):([\d.]+))?$/.exec(header.text("DATEREF") ?? "");
  const [year, month, day, hour, minute, second] = date?.slice(1).map((field = "0") => Number(field)) ?? [];
  return (
    mjd ??
    (jd === null ? date && mjdOfDate(year, month, day) + (hour * 3600 + minute * 60 + second) / 86400 : jd - 2400000.5)
  );
}

function timeOf(header: FitsHeader, { name, unit, number }: FitsColumn): Partial<Heading> {
  const card = (keyword: string): string | null => header.text(`${keyword}${number}`);
  const type = card("TCTYP")?.toUpperCase() ?? "";
  const timeScale = TIME_SCALE.exec(type)?.[0];
  const isDeclared = timeScale !== undefined || type === "TIME";
  if (!isDeclared && !TIME_NAME.test(name)) return {};
  const declared = { timeScale, timePlace: card("TRPOS") ?? undefined, ...(isDeclared && { ucd: "time.epoch" }) };
  const originMjd = originMjdOf(header);
  const unitS = unitRatio(card("TCUNI") ?? unit ?? header.text("TIMEUNIT") ?? "s", "s");
  if (originMjd === null || unitS === null) return declared;
  const [pixel, value, step] = ["TCRPX", "TCRVL", "TCDLT"].map((keyword) => header.number(`${keyword}${number}`));
  const offset =
    (header.number("TIMEOFFS") ?? header.number("TIMEZERO") ?? 0) + (value ?? 0) - (pixel ?? 0) * (step ?? 1);
  const leaps = unitS === 86400 ? "squeezed" : originMjd === 40587 ? undefined : "counted";
  return {
    ...declared,
    timeCount: { originMjd: originMjd + (offset * unitS) / 86400, unitS: unitS * (step ?? 1), leaps },
  };
}

function headingsOf({ header, columns }: FitsTable): Heading[] {
  return columns.map((column) => {
    const { name, unit, ucd, number } = column;
    const time = timeOf(header, column);
    return {
      name,
      unit: unit ?? undefined,
      description: header.text(`TCOMM${number}`) ?? header.comment(`TTYPE${number}`),
      system: header.text(`RADE${number}`) ?? undefined,
      equinox: header.text(`EQUI${number}`) ?? undefined,
      ...time,
      ucd: ucd ?? time.ucd,
    };
  });
}

/** The YAML texts that astropy wraps in COMMENT cards, one for each table that needs one. */
function astropyTexts(bytes: Buffer): string[] {
  const texts: string[] = [];
  const opening = "COMMENT --BEGIN-ASTROPY-SERIALIZED-COLUMNS--";
  for (let at = bytes.indexOf(opening); at >= 0; at = bytes.indexOf(opening, at)) {
    let text = "";
    for (
      at += CARD_BYTES;
      /^COMMENT (?!--END-ASTROPY)/.test(bytes.toString("latin1", at, at + CARD_BYTES));
      at += CARD_BYTES
    ) {
      const line = bytes.toString("latin1", at + 8, at + CARD_BYTES).trimEnd();
      text += line.length > ASTROPY_LINE_LENGTH && line.endsWith("\\") ? line.slice(0, -1) : `${line}\n`;
    }
    texts.push(text);
  }
  return texts;
}

export function addFitsRows({ rowCount, columns }: FitsTable, grid: Grid, file: string, line?: number): void {
  if (rowCount > LIMITS.rows) throw inputError("limit", `more than ${LIMITS.rows} rows`, { file });
  for (let row = 0; row < rowCount; row++) {
    grid.addRow(
      columns.map(({ cell }) => cell(row)),
      line ?? row + 1,
    );
  }
}

/** A binary or ASCII table of a FITS file. */
export function readFitsTable(bytes: Buffer, matcher: Matcher, file: string, wanted: string): RawTable {
  const candidates = readFitsTables(bytes, file).map((table) => {
    const headings = headingsOf(table);
    return { table, headings, name: table.name ?? "", ...matcher.rateHeadings(headings) };
  });
  const chosen = chooseTable(candidates, wanted, file, "extensions");
  if (!chosen) throw inputError("file", "this FITS file holds no table", { file });
  const { table, headings } = chosen;
  const cards = [...table.header.cards].filter(([, { value }]) => value);
  const raw: RawTable = {
    format: "fits",
    headings,
    grid: new Grid(file, headings.length),
    preamble: cards.map(([, { value }]) => value).join("\n"),
    parameters: new Map(cards.map(([keyword, { value }]) => [keyOf(keyword), value])),
  };
  addFitsRows(table, raw.grid, file);
  const names = headings.map(({ name }) => name);
  const own = astropyTexts(bytes).find((text) => names.every((name) => text.includes(name)));
  if (own) declareAstropyMeta(raw, own, file);
  return raw;
}
