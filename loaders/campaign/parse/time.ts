import { SECONDS_PER_DAY } from "../../maths/units.js";
import { CLOCK_SCALES, type ClockScale, formatDate, type Instant, shifted } from "../../time/instant.js";
import { utcDayLengthS } from "../../time/utc.js";
import { inputError } from "../../problems.js";
import { either, quoted } from "../../wording.js";
import { type DateOrder, leadingDate } from "./date.js";
import { plain, unreadable } from "../../formats/text/plain.js";

export interface TimeOptions {
  /** Decides `03/04/1971`. */
  dateOrder?: DateOrder | null;
  /** Minutes east of Greenwich, for a calendar time that names no zone of its own. */
  zoneMinutes?: number;
  /** Lets a time of day stand alone: it is put on the day that brings it nearest to this. */
  near?: Instant;
}

export interface ClockReading<Scale extends ClockScale> {
  instant: Instant<Scale>;
  /** The step of the last digit typed. A date alone has 86400. */
  stepS: number;
  /** The zone that was taken out. */
  zoneMinutes: number;
  /** What follows the time of day, such as `Z`, `UTC` or `+03:00`. */
  label: string;
}

const MINUTES_PER_DAY = 1440;
const DAY_NUMBER = /^(?:(M?JD) ?[=:]? ?)?(\d{1,7})(?:[.,](\d*))?(?: ?(M?JD))?$/i;
const CLOCKS = [
  /^(\d\d?):(\d\d)(?::(\d\d?(?:[.,]\d+)?))?(?![\d:.,])/,
  /^(\d\d?) ?h ?(\d\d?) ?m(?: ?(\d\d?(?:[.,]\d+)?) ?s?)?(?![\d.,])/i,
  /^(\d\d?)[ .](\d\d)[ .](\d\d(?:[.,]\d+)?)(?![\d.,])/,
  /^(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)(?![\d.,])/,
];

/** Minutes east of Greenwich, from `Z`, `UTC`, `+03:00`, `-0500` or `UTC+3`. Throws InputError. */
export function parseZone(text: string): number {
  const zone = plain(text);
  if (/^(?:Z|UTC?|GMT|0)$/i.test(zone)) return 0;
  const match = /^(?:UTC?|GMT)? ?([+-])(\d\d?)(?::?([0-5]\d))?$/i.exec(zone);
  if (!match || Number(match[2]) > 14) throw unreadable(text, "is not a zone such as Z, +03:00 or -05:00");
  return (match[1] === "-" ? -1 : 1) * (Number(match[2]) * 60 + Number(match[3] ?? 0));
}

/** Whole days and fraction are read apart, since one double would round a Julian date to 40 µs. */
function fromDayNumber<Scale extends ClockScale>(match: RegExpExecArray, scale: Scale): ClockReading<Scale> {
  const [text, before, whole, fraction = "", after] = match;
  const julian = (before ?? after ?? (whole.length === 7 ? "JD" : "MJD")).toUpperCase() === "JD";
  if (julian && whole.length === 5) {
    const advice = 'name the column mjd or "JD-2400000" to say which, or give all seven digits';
    throw unreadable(
      text,
      `has five digits, so it is an MJD or JD − 2400000, and those differ by half a day; ${advice}`,
    );
  }
  if (whole.length !== (julian ? 7 : 5)) {
    throw unreadable(text, "is neither a Julian date (seven digits before the point) nor an MJD (five)");
  }
  const start: Instant = { scale, mjd: Number(whole) - (julian ? 2400001 : 0), seconds: julian ? 43200 : 0 };
  const instant = shifted(start, Number(`0.${fraction}`) * SECONDS_PER_DAY, scale);
  return { instant, stepS: SECONDS_PER_DAY / 10 ** fraction.length, zoneMinutes: 0, label: "" };
}

function checkLeapSecond(text: string, { scale, mjd, seconds }: Instant): void {
  if (scale !== "UTC") throw unreadable(text, `has a second 60, but there is no leap second on ${scale}`);
  if (seconds < SECONDS_PER_DAY || seconds >= utcDayLengthS(mjd)) {
    throw unreadable(text, `has a second 60, but there was no leap second at that moment of ${formatDate(mjd)} UTC`);
  }
}

/** `parseTime`, with how finely and in which zone the time was typed. */
export function parseClockReading<Scale extends ClockScale>(
  text: string,
  scale: Scale,
  { dateOrder = null, zoneMinutes = 0, near }: TimeOptions = {},
): ClockReading<Scale> {
  const notATime = (): Error => unreadable(text, "is not a date and time such as 1970-11-18T01:17:50.98");
  const typed = plain(text).replace(/(\d)s([.,]\d+)/, "$1$2s");
  if (/^\d\d?:\d\d[.,]\d+$/.test(typed)) {
    throw unreadable(
      text,
      "is only minutes and seconds, as a spreadsheet shows a time with a fraction; save it as .xlsx, or format the cells as yyyy-mm-dd hh:mm:ss.000",
    );
  }
  const dayNumber = near && /^\d{6}(?!\d)/.test(typed) ? null : DAY_NUMBER.exec(typed);
  if (dayNumber) return fromDayNumber(dayNumber, scale);

  const date = leadingDate(typed, dateOrder);
  const clockText = date ? date.rest.replace(/^(?: ?T ?|,? (?:at )?|_)/i, "") : typed;
  const clock = date?.rest === "" ? ["", "0", "0"] : CLOCKS.map((form) => form.exec(clockText)).find(Boolean);
  if (!clock) throw notATime();
  const [, half, zone] = /^ ?(?:([ap])\.?m\.?)? ?(.*)$/i.exec(clockText.slice(clock[0].length)) ?? [];
  if (/^(?:UT[012]|TT|ET|TAI|TDB)$/i.test(zone)) {
    if (zone.toUpperCase() !== scale) throw unreadable(text, `is on ${zone}, but the time scale in use is ${scale}`);
    zoneMinutes = 0;
  } else if (zone) zoneMinutes = parseZone(zone);

  let hour = Number(clock[1]);
  const [minute, second] = [Number(clock[2]), Number(clock[3]?.replace(",", ".") ?? 0)];
  const endOfDay = hour === 24 && minute === 0 && second === 0;
  if ((hour > 23 && !endOfDay) || minute > 59 || second >= 61 || (half && (hour < 1 || hour > 12))) {
    throw unreadable(text, "has an hour, minute or second that no clock shows");
  }
  if (half) hour = (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0);

  // The zone moves whole minutes, so that a leap second stays in the last minute of its UTC day.
  const minutes = hour * 60 + minute - zoneMinutes;
  const days = Math.floor(minutes / MINUTES_PER_DAY);
  const seconds = (minutes - days * MINUTES_PER_DAY) * 60 + second;
  let mjd: number;
  if (date) mjd = date.mjd + days;
  else if (near) mjd = near.mjd + Math.round((near.seconds - seconds) / SECONDS_PER_DAY);
  else throw unreadable(text, "has no date");
  const instant = { scale, mjd, seconds };
  if (second >= 60) checkLeapSecond(text, instant);
  const decimals = clock[3]?.split(/[.,]/)[1]?.length ?? 0;
  return { instant, stepS: clock[3] ? 10 ** -decimals : clock[0] ? 60 : SECONDS_PER_DAY, zoneMinutes, label: zone };
}

/** A calendar date and time, a Julian date or an MJD, as a reading on `scale` with any zone taken out. Throws InputError. */
export function parseTime<Scale extends ClockScale>(text: string, scale: Scale, options?: TimeOptions): Instant<Scale> {
  const { dateOrder = null, zoneMinutes = 0, near } = options ?? {};
  const refuse = (name: string, value: unknown, expected: string): Error =>
    inputError("argument", `${name} is ${quoted(String(value))}; expected ${expected}`);
  if (typeof text !== "string") throw refuse("the time", text, 'text, such as "1970-11-18T01:17:50.98"');
  if (!CLOCK_SCALES.includes(scale)) throw refuse("the scale", scale, either(CLOCK_SCALES));
  if (![null, "dmy", "mdy"].includes(dateOrder)) throw refuse("dateOrder", dateOrder, '"dmy" or "mdy"');
  if (!(Number.isFinite(zoneMinutes) && Math.abs(zoneMinutes) <= 15 * 60))
    throw refuse("zoneMinutes", zoneMinutes, "minutes east of Greenwich");
  if (near && !(Number.isInteger(near.mjd) && Number.isFinite(near.seconds))) throw refuse("near", near, "an Instant");
  const { instant, label } = parseClockReading(text, scale, options ?? {});
  if (/^UTC/i.test(label) && scale === "TT") throw unreadable(text, "is on UTC, but the time scale in use is TT");
  return instant;
}
