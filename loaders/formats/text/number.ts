import { plain, unreadable } from "./plain.js";

export type DecimalMark = "." | ",";

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const SIMPLE = /^[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:[ed][+-]?\d+)?$/i;
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$/;

/**
 * The common case, read in place: a sign, up to 15 digits and perhaps one mark. Both operands of the division are
 * exact, so the result is correctly rounded. NaN for anything else, and for `1.234` unless its mark is `settled`.
 */
export function plainNumber(text: string, start: number, end: number, settled: DecimalMark | null): number {
  const first = text.charCodeAt(start);
  const from = first === 45 || first === 43 ? start + 1 : start;
  let whole = 0;
  let markAt = -1;
  for (let at = from; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) whole = whole * 10 + (code - 48);
    else if ((code === 46 || code === 44) && markAt < 0) markAt = at;
    else return NaN;
  }
  const digits = end - from - (markAt < 0 ? 0 : 1);
  const decimals = markAt < 0 ? 0 : end - markAt - 1;
  if (digits < 1 || digits > 15 || (decimals === 3 && text[markAt] !== settled)) return NaN;
  return (first === 45 ? -whole : whole) / POWERS_OF_TEN[decimals];
}

/** The mark of a number such as `1,234`, which may be a decimal mark or group thousands. */
export function doubtfulMark(text: string): DecimalMark | null {
  return (TWO_READINGS.exec(text)?.[1] as DecimalMark | undefined) ?? null;
}

export function otherMark(mark: DecimalMark): DecimalMark {
  return mark === "." ? "," : ".";
}

/** What a number shows of how its writer uses the two marks. */
export function marksShown(text: string): { decimal?: string; grouping?: string } {
  if (TWO_READINGS.test(text)) return {};
  const grouping = GROUPED.exec(text)?.[1];
  if (!grouping && !SIMPLE.test(text)) return {};
  return { grouping, decimal: [".", ","].find((mark) => mark !== grouping && text.includes(mark)) };
}

/**
 * A finite number with a decimal point or comma, and perhaps an exponent or grouped thousands. `decimalMark` decides
 * only what has two readings: without it `1.234` is a fraction and `1,234` is refused. Throws InputError.
 */
export function parseNumber(text: string, decimalMark: DecimalMark | null = null): number {
  let digits = plain(text).replace(/^([+-]) /, "$1");
  const doubtful = doubtfulMark(digits);
  if (doubtful === "," && !decimalMark) throw twoReadings(text);
  if (doubtful && decimalMark && doubtful !== decimalMark) digits = digits.replace(doubtful, "");
  else if (!SIMPLE.test(digits)) {
    const grouping = GROUPED.exec(digits)?.[1];
    if (!grouping) throw unreadable(text, "is not a number");
    digits = digits.replaceAll(grouping, "");
  }
  const value = Number(digits.replace(",", ".").replace(/d/i, "e"));
  if (!Number.isFinite(value)) throw unreadable(text, "is too large a number");
  return value;
}

export function twoReadings(text: string): Error {
  const [fraction, thousands] = [text.replace(",", "."), text.replace(/[.,]/, "")];
  return unreadable(
    text,
    `may be ${fraction} or ${thousands}; set decimal_mark to "," or "." in campaign.yaml, or write ${fraction}0 or ${thousands}`,
  );
}
