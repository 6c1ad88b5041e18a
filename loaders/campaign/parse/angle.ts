import { wrap180 } from "../../maths/units.js";
import { plain, unreadable } from "../../formats/text/plain.js";

/** A declination is a `latitude`. */
export type AngleKind = "longitude" | "latitude" | "right-ascension";
export type AngleUnit = "degrees" | "hours" | "radians";

const DEGREES_PER: Record<AngleUnit, number> = { degrees: 1, hours: 15, radians: 180 / Math.PI };
const HEMISPHERES: Record<AngleKind, string> = { longitude: "EW", latitude: "NS", "right-ascension": "" };
const RUSSIAN_HEMISPHERES: Record<string, string> = { сш: "N", юш: "S", вд: "E", зд: "W" };
const DECIMAL = /^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const FIELDS =
  /^(\d+(?:\.\d+)?) ?([°dh:])?(?: ?(?<![\d.])(\d\d?(?:\.\d+)?) ?(['m:])?(?: ?(?<![\d.])(\d\d?(?:\.\d*)?) ?["s]?)?)?$/i;

/** One spelling of each mark, and `31s.9` as `31.9s`. */
function withPlainMarks(text: string): string {
  return plain(text)
    .replace(/[º˚]|deg(?:rees)?/gi, "°")
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/[ʰᵐˢ]/g, (letter) => letter.normalize("NFKC"))
    .replace(
      /([сювз])\.? ?([шд])\.?$/i,
      (all, a: string, b: string) => RUSSIAN_HEMISPHERES[(a + b).toLowerCase()] ?? all,
    )
    .replace(/(?<![a-z])(north|south|east|west)\b/i, (word) => ` ${word[0].toUpperCase()}`)
    .replace(/,(?=\d)/, ".")
    .replace(/(\d)([°'"dhms])(\.\d+)/, "$1$3$2")
    .trim();
}

/** Takes off a leading or trailing N, S, E or W. After minutes marked `m`, the first `s` stands for seconds. */
function splitHemisphere(text: string, typed: string): [rest: string, letter: string] {
  if (/m ?[\d.]+ ?S$/.test(text)) throw unreadable(typed, 'may end in seconds or in "south"; use a sign');
  if (/m ?[\d.]+ ?s$/i.test(text) && !/^[NSEW]/i.test(text)) return [text, ""];
  if (/^[NSEW]/i.test(text)) return [text.slice(1).trim(), text[0].toUpperCase()];
  if (/[NSEW]$/i.test(text)) return [text.slice(0, -1).trim(), text.slice(-1).toUpperCase()];
  return [text, ""];
}

/** The first field of an angle such as `05 34 31.9`, which does not say whether it counts hours or degrees. */
export function unmarkedLeadingField(text: string): number | null {
  const field = /^\+?(\d+)[\s:]+\d[\d\s:.,]*$/.exec(text)?.[1];
  return field === undefined ? null : Number(field);
}

/**
 * Degrees from a decimal or sexagesimal angle; a longitude comes back within ±180°, east positive. Marks in the text
 * outrank `unit`. With neither, a sexagesimal right ascension is in hours and all else in degrees. Throws InputError.
 */
export function parseAngle(text: string, kind: AngleKind, unit: AngleUnit | null = null): number {
  const notAnAngle = (): Error => unreadable(text, "is not an angle such as 41.4417, 41 26 30 or 41°26′30″");
  const [signed, hemisphere] = splitHemisphere(withPlainMarks(text), text);
  const body = signed.replace(/^[+-] ?/, "");
  let size = Number(body);
  if (!DECIMAL.test(body)) {
    const match = FIELDS.exec(body);
    if (!match || body.endsWith(":")) throw notAnAngle();
    const [, first, mark = "", minutes, minuteMark, seconds] = match;
    if ((minutes && first.includes(".")) || (seconds && minutes.includes("."))) throw notAnAngle();
    if (Number(minutes) >= 60 || Number(seconds) >= 60) throw unreadable(text, "has 60 or more minutes or seconds");
    size = Number(first) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
    if (/h/i.test(mark)) unit = "hours";
    else if (/[°d]/i.test(mark) || minuteMark === "'" || unit === "radians") unit = "degrees";
    else unit ??= kind === "right-ascension" ? "hours" : "degrees";
  }
  if (hemisphere && !HEMISPHERES[kind].includes(hemisphere)) {
    throw unreadable(text, `is marked ${hemisphere}, which does not suit a ${kind.replace("-", " ")}`);
  }
  const southOrWest = hemisphere === "S" || hemisphere === "W";
  if (hemisphere && signed.startsWith(southOrWest ? "+" : "-")) throw unreadable(text, "has a sign against its letter");
  if (hemisphere && signed.startsWith("-")) throw unreadable(text, "has both a minus and a letter; keep one of them");
  if (kind === "latitude" && unit === "hours") throw unreadable(text, "is in hours, but degrees are expected");
  const degrees = (signed.startsWith("-") || southOrWest ? -size : size) * DEGREES_PER[unit ?? "degrees"];
  return inRange(degrees, kind, text, unit);
}

function inRange(degrees: number, kind: AngleKind, text: string, unit: AngleUnit | null): number {
  if (kind === "right-ascension") {
    if (degrees >= 0 && degrees <= 360) return degrees % 360;
    throw unreadable(text, `is outside 0 to ${unit === "hours" ? "24 hours" : "360°"}`);
  }
  const limit = kind === "latitude" ? 90 : 360;
  if (!(Math.abs(degrees) <= limit)) throw unreadable(text, `is outside ±${limit}°`);
  return Math.abs(degrees) > 180 ? wrap180(degrees) : degrees;
}
