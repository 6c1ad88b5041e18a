import { inputError } from "../problems.js";
import type { EarthOrientationTable } from "../time/earth-orientation.js";
import { mjdOfDate } from "../time/instant.js";
import { leapDayIn, type NewLeap, unknownStepS } from "../time/leaps.js";
import { taiMinusUtcS } from "../time/utc.js";

/** One day's cells, as text. */
interface Cells {
  mjd: string;
  x: string;
  y: string;
  ut1: string;
  /** The calendar date, where the layout repeats it. */
  date?: readonly [year: number, month: number, day: number];
  predicted?: boolean;
}

/** Reads one line of data. Null is a day still without values; a string says what is wrong. */
type Layout = (line: string) => Cells | null | string;

/** In a CSV, the days after this line are forecasts. */
export const FORECAST_LINE = "# forecast";
/** Over a longer gap the Earth's own drift could pass for a leap second. */
const LONGEST_GAP_DAYS = 100;

const TOPIC = "earth-orientation";
const LAYOUTS = "IERS finals2000A, IERS C04 (14, 20 or CSV), or a CSV of mjd, x_arcsec, y_arcsec, ut1_utc_s";
const FINALS_LINE = /^[ \d]\d[ \d]\d[ \d]\d \d{5}\.\d\d/;
const C04_LINE = /^\s*\d{4}\s+\d\d?\s+\d\d?\s+(\d\d?\s+)?\d{5}/;
const COLUMN_NAMES = [["mjd"], ["x_arcsec", "x_pole"], ["y_arcsec", "y_pole"], ["ut1_utc_s", "ut1-utc"]];
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** Bulletin A's columns, which run through the whole file. */
const finals: Layout = (line) => {
  if (!FINALS_LINE.test(line)) return "expected a line of finals2000A, which begins with the date and the MJD";
  const cut = (first: number, last: number): string => line.slice(first - 1, last).trim();
  if (!cut(17, 68)) return null;
  if (line.length < 68) return "the line is cut short";
  const century = Number(cut(8, 15)) < 51544 ? 1900 : 2000;
  return {
    mjd: cut(8, 15),
    x: cut(19, 27),
    y: cut(38, 46),
    ut1: cut(59, 68),
    date: [century + Number(cut(1, 2)), Number(cut(3, 4)), Number(cut(5, 6))],
    predicted: cut(58, 58) === "P",
  };
};

/** Series 20 has an hour before the MJD; series 14 and earlier have none. */
const c04: Layout = (line) => {
  const match = C04_LINE.exec(line);
  if (!match) return "expected a line of C04, which begins with year, month and day";
  const cells = line.trim().split(/\s+/);
  const [mjd, x, y, ut1, next] = cells.slice(match[1] ? 4 : 3);
  if (next === undefined) return "the line is cut short";
  return { mjd, x, y, ut1, date: [Number(cells[0]), Number(cells[1]), Number(cells[2])] };
};

/** The layout that a line of column names announces, if it is one. */
function delimited(header: string): Layout | null {
  const separator = [";", "\t", ","].find((each) => header.includes(each)) ?? ",";
  const bare = (cell: string): string => cell.replaceAll('"', "").trim();
  const names = header.toLowerCase().split(separator).map(bare);
  const [mjd, x, y, ut1] = COLUMN_NAMES.map((accepted) => names.findIndex((name) => accepted.includes(name)));
  if (Math.min(mjd, x, y, ut1) < 0) return null;
  const clean = (cell: string): string => (DECIMAL.test(cell) ? cell : bare(cell).replace(",", "."));
  return (line) => {
    const cells = line.split(separator);
    if (cells.length !== names.length) return `expected ${names.length} cells, found ${cells.length}`;
    const day = { mjd: clean(cells[mjd]), x: clean(cells[x]), y: clean(cells[y]), ut1: clean(cells[ut1]) };
    if (!day.x && !day.y && !day.ut1) return null;
    // The IERS puts the word `prediction` in the column before the value.
    return cells[ut1 - 1] === "prediction" ? { ...day, predicted: true } : day;
  };
}

/** The layout, and the index of the first line of data. */
function recognise(lines: readonly string[]): [Layout, number] | null {
  for (const [index, line] of lines.entries()) {
    if (FINALS_LINE.test(line)) return [finals, index];
    if (C04_LINE.test(line)) return [c04, index];
    const layout = delimited(line);
    if (layout) return [layout, index + 1];
  }
  return null;
}

/** Reads a table of the pole and UT1 − UTC in any layout of `LAYOUTS`. `name` is the file's, for messages. */
export function parseEarthOrientation(
  text: string,
  name: string,
): EarthOrientationTable & { firstPredictedMjd: number | null } {
  const lines = text.split(/\r\n|\r|\n/);
  const found = recognise(lines);
  if (!found) throw inputError(TOPIC, `this is not an Earth-orientation table; expected ${LAYOUTS}.`, { file: name });

  const [layout, first] = found;
  const [mjd, poleXArcsec, poleYArcsec, ut1MinusUtcS]: number[][] = [[], [], [], []];
  let firstPredictedMjd: number | null = null;
  const newLeaps: NewLeap[] = [];
  let [index, inForecast, unforeseenS] = [first, false, 0];
  const refuse = (message: string): never => {
    throw inputError(TOPIC, `${message}.`, { file: name, line: index + 1 });
  };
  const numberIn = (cell: string, what: string, limit: number): number => {
    const value = DECIMAL.test(cell) ? Number(cell) : NaN;
    if (Math.abs(value) <= limit) return value;
    return refuse(`expected ${what}, a number no larger than ${limit}; found "${cell.slice(0, 40)}"`);
  };

  for (; index < lines.length; index++) {
    const line = lines[index];
    inForecast ||= line.trim() === FORECAST_LINE;
    if (line.startsWith("#") || !line.trim()) continue;
    const cells = layout(line);
    if (cells === null) continue;
    if (typeof cells === "string") return refuse(cells);

    const day = numberIn(cells.mjd, "the Modified Julian Date", 99999);
    if (!Number.isInteger(day)) refuse(`MJD ${day} is not at 0h UTC; expected the series sampled at 0h`);
    if (cells.date && mjdOfDate(...cells.date) !== day) refuse(`MJD ${day} is not the date ${cells.date.join("-")}`);
    if (day <= mjd[mjd.length - 1]) refuse(`MJD ${day} follows ${mjd.at(-1)}; expected each day once, in order`);
    poleXArcsec.push(numberIn(cells.x, "the pole's x in arcseconds", 2));
    poleYArcsec.push(numberIn(cells.y, "the pole's y in arcseconds", 2));
    const valueS = numberIn(cells.ut1, "UT1-UTC in seconds", 1);
    if (cells.predicted || inForecast) firstPredictedMjd ??= day;
    const last = [mjd[mjd.length - 1], ut1MinusUtcS[mjd.length - 1]];
    const stepS = day - last[0] <= LONGEST_GAP_DAYS ? unknownStepS(last, [day, valueS + unforeseenS]) : 0;
    if (stepS !== 0 && taiMinusUtcS(day) - taiMinusUtcS(last[0]) >= 1) {
      // A forecast made before a leap second was announced runs on without it.
      if (firstPredictedMjd !== null) unforeseenS -= stepS;
    } else if (stepS !== 0) {
      const cause = `UT1-UTC steps from ${last[1]} to ${valueS} s, but a leap second is one second and ends a month`;
      newLeaps.push({ mjd: (Math.abs(stepS) === 1 && leapDayIn(last[0], day)) || refuse(cause), stepS });
    }
    mjd.push(day);
    ut1MinusUtcS.push(valueS + unforeseenS);
  }
  if (!mjd.length) throw inputError(TOPIC, "the table holds no values.", { file: name });
  return { name, mjd, poleXArcsec, poleYArcsec, ut1MinusUtcS, firstPredictedMjd, newLeaps };
}
