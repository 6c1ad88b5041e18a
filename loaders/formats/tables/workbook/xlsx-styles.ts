import { formatInstant, shifted } from "../../../time/instant.js";
import type { XmlReader } from "../../xml.js";

/** The last three are times, by the finest field that they show. */
export type NumberStyle = "number" | "percent" | "date" | "minutes" | "seconds" | "fraction";

/** Angles typed as `24:06:18` become lengths of time, and 360 hours are 15 days. */
const LONGEST_ANGLE_DAYS = 16;
/** What a time may leave out where it is zero and is not shown, so that its precision is judged as in CSV. */
const UNSHOWN: Partial<Record<NumberStyle, RegExp>> = {
  date: /(?:T00:00:00)?\.0000$/,
  minutes: /(?::00)?\.0000$/,
  seconds: /\.0000$/,
};

/** ECMA-376 part 1, 18.8.30: the formats that a workbook need not spell out. */
function builtInStyle(id: number): NumberStyle {
  if (id === 9 || id === 10) return "percent";
  if ((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) return "date";
  if (id === 18 || id === 20 || id === 22) return "minutes";
  return id === 47 ? "fraction" : [19, 21, 45, 46].includes(id) ? "seconds" : "number";
}

function styleOfCode(code: string): NumberStyle {
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|standard/gi, "");
  if (/s/i.test(bare)) return /s\]?[.,]0/i.test(bare) ? "fraction" : "seconds";
  return /h/i.test(bare) ? "minutes" : /[dy]/i.test(bare) ? "date" : bare.includes("%") ? "percent" : "number";
}

/** The style of each of a workbook's cell formats. */
export function readStyles(xml: XmlReader): NumberStyle[] {
  const [codes, styles] = [new Map<number, string>(), [] as NumberStyle[]];
  for (const element of xml.inside()) {
    const { numFmtId, formatCode = "" } = element.attributes;
    if (element.name === "numFmt") codes.set(Number(numFmtId), formatCode);
    if (element.name !== "cellXfs") continue;
    for (const { name, attributes } of xml.inside(element)) {
      const id = Number(attributes.numFmtId ?? 0);
      const code = codes.get(id);
      if (name === "xf") styles.push(code === undefined ? builtInStyle(id) : styleOfCode(code));
    }
  }
  return styles;
}

function spanText(days: number, style: NumberStyle): string {
  const microseconds = Math.round(Math.abs(days) * 86400e6);
  const minutes = Math.floor(microseconds / 60e6);
  const fields = [Math.floor(minutes / 60), minutes % 60].map((field) => String(field).padStart(2, "0"));
  const seconds = ((microseconds % 60e6) / 1e6)
    .toFixed(6)
    .padStart(9, "0")
    .replace(style === "fraction" ? /(?<=\.\d+)0+$/ : /\.?0+$/, "");
  return `${days < 0 ? "-" : ""}${fields.join(":")}:${seconds}`;
}

/** A stored number as it would be typed, with every digit that the cell holds whatever it shows. */
export function numberText(stored: string, style: NumberStyle, epochMjd: number): string {
  const value = Number(stored);
  if (!stored || !(Math.abs(value) < 1e15)) return stored;
  if (style === "percent") return `${Number((value * 100).toPrecision(15))}%`;
  if (style === "number" || Math.abs(value) > 1e6) return String(value);
  if (Math.abs(value) < LONGEST_ANGLE_DAYS) return spanText(value, style);
  // Fifteen digits of a day number resolve 9 µs, so the fourth decimal of the second is the last sure one.
  const text = formatInstant(shifted({ scale: "TT", mjd: epochMjd, seconds: 0 }, value * 86400, "TT"), 4);
  return text.replace(UNSHOWN[style] ?? "", "");
}
