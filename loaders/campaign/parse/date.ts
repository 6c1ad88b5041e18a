import { formatDate, mjdOfDate } from "../../time/instant.js";
import { unreadable } from "../../formats/text/plain.js";

export type DateOrder = "dmy" | "mdy";

// prettier-ignore
const MONTH_NAMES = [
  "i jan january янв январь января", "ii feb february фев февр февраль февраля", "iii mar march мар март марта",
  "iv apr april апр апрель апреля", "v may май мая", "vi jun june июн июнь июня", "vii jul july июл июль июля",
  "viii aug august авг август августа", "ix sep sept september сен сент сентябрь сентября",
  "x oct october окт октябрь октября", "xi nov november ноя нояб ноябрь ноября", "xii dec december дек декабрь декабря",
];
const MONTHS = new Map(MONTH_NAMES.flatMap((names, index) => names.split(" ").map((name) => [name, index + 1])));

const YEAR_FIRST = /^(\d{4})([-/.: ])(\d\d?)\2(\d\d?)(?!\d)|^(\d{4})(\d\d)(\d\d)(?![\d.,])/;
const ORDINAL = /^(\d{4})[-:](\d{3})(?::|(?!\d))/;
const YEAR_LAST = /^(\d\d?)([-/. ])(\d\d?)\2(\d{4})(?!\d)/;
const DAY_NAME_YEAR = /^(?<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?<name>\p{L}+)[-/., ]*(?<year>\d{4})(?!\d)(?: ?г\.?)?/u;
const NAME_DAY_YEAR = /^(?<name>\p{L}+)[-/. ]*(?<day>\d\d?)(?:st|nd|rd|th)?[-/., ]+(?<year>\d{4})(?!\d)/u;
const YEAR_NAME_DAY = /^(?<year>\d{4})[-/. ]*(?<name>\p{L}+)[-/. ]*(?<day>\d\d?)(?!\d)/u;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;

/** The order that a date such as 18/11/1970 proves. */
export function dateOrderShown(text: string): DateOrder | null {
  const match = YEAR_LAST.exec(text);
  if (!match) return null;
  const [first, second] = [Number(match[1]), Number(match[3])];
  if (first > 12 === second > 12) return null;
  return first > 12 ? "dmy" : "mdy";
}

function fieldsOf(text: string, order: DateOrder | null): [length: number, y: number, m: number, d: number] | null {
  let match = YEAR_FIRST.exec(text);
  if (match) {
    const [year, month, day] = match[1] ? [match[1], match[3], match[4]] : match.slice(5);
    return [match[0].length, Number(year), Number(month), Number(day)];
  }
  if ((match = YEAR_LAST.exec(text))) {
    const [first, second, year] = [match[1], match[3], match[4]].map(Number);
    // Nobody who writes dates with points puts the month first.
    order ??= match[2] === "." || first === second ? "dmy" : dateOrderShown(text);
    if (!order && first <= 12) {
      throw unreadable(
        text,
        "may have the day or the month first; write it year first, or set time.date_order to dmy or mdy in campaign.yaml",
      );
    }
    return order === "mdy" ? [match[0].length, year, first, second] : [match[0].length, year, second, first];
  }
  match = DAY_NAME_YEAR.exec(text) ?? NAME_DAY_YEAR.exec(text) ?? YEAR_NAME_DAY.exec(text);
  const month = MONTHS.get(match?.groups?.name.toLowerCase() ?? "");
  return match?.groups && month ? [match[0].length, Number(match.groups.year), month, Number(match.groups.day)] : null;
}

/** The date at the start of `text` and what follows it, or null where it starts with none. */
export function leadingDate(text: string, order: DateOrder | null): { mjd: number; rest: string } | null {
  const dated = text.replace(WEEKDAY, "");
  const ordinal = ORDINAL.exec(dated);
  const ordinalMjd = ordinal ? mjdOfDate(Number(ordinal[1]), 1, Number(ordinal[2])) : NaN;
  if (ordinal && formatDate(ordinalMjd).startsWith(ordinal[1]))
    return { mjd: ordinalMjd, rest: dated.slice(ordinal[0].length) };
  const fields = fieldsOf(dated, order);
  if (!fields) {
    if (/^\d\d?([-/.])\w+\1\d\d(?!\d)/.test(dated)) throw unreadable(text, "needs all four digits of its year");
    return null;
  }
  const [length, year, month, day] = fields;
  const mjd = mjdOfDate(year, month, day);
  if (month < 1 || month > 12 || day < 1 || mjd >= mjdOfDate(year, month + 1, 1)) {
    throw unreadable(text, `is not in the calendar: there is no day ${day} of month ${month} in ${year}`);
  }
  return { mjd, rest: dated.slice(length) };
}
