import { posix } from "node:path";
import { InputError, inputError } from "../../../problems.js";
import { formatInstant, mjdOfDate, shifted } from "../../../time/instant.js";
import { decodeText } from "../../text/decode.js";
import { fflate } from "../../lazy.js";
import { describeBytes, LIMITS } from "../../limits.js";
import { XmlTags } from "../../xml.js";

type NumberStyle = "number" | "percent" | "date" | "time";

/** Angles typed as `24:06:18` become lengths of time, and 360 hours are 15 days. */
const LONGEST_ANGLE_DAYS = 16;

/** ECMA-376 part 1, 18.8.30: the formats that a workbook need not spell out. */
function builtInStyle(id: number): NumberStyle {
  if (id === 9 || id === 10) return "percent";
  if ((id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) return "date";
  return (id >= 18 && id <= 22) || (id >= 45 && id <= 47) ? "time" : "number";
}

function styleOfCode(code: string): NumberStyle {
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, "");
  return /[hs]/i.test(bare) ? "time" : /[dy]/i.test(bare) ? "date" : bare.includes("%") ? "percent" : "number";
}

/** The text of a string item, without any phonetic guide. */
export function richText(tags: XmlTags, element: string): string {
  let text = "";
  while (tags.within(element)) {
    if (tags.name === "rPh") while (tags.within("rPh"));
    else if (tags.name === "t") text += tags.content();
  }
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** An .xlsx file: its visible sheets, and what their cells refer to. */
export class Workbook {
  readonly sheets: { name: string; xml: string }[] = [];
  readonly strings: string[] = [];
  private readonly styles: NumberStyle[] = [];
  private epochMjd = mjdOfDate(1899, 12, 30);
  private readonly parts: Record<string, Uint8Array>;

  constructor(
    bytes: Buffer,
    private readonly file: string,
  ) {
    this.parts = this.unpack(bytes);
    if (!this.parts["xl/workbook.xml"]) throw inputError("file", "this zip file is not an .xlsx workbook", { file });
    const targets = new Map<string | undefined, string>();
    for (const tags = this.tags("xl/_rels/workbook.xml.rels"); tags.next();) {
      const path = posix.resolve("/xl", tags.attribute("Target") ?? "").slice(1);
      targets.set(tags.attribute("Id"), path).set(tags.attribute("Type")?.split("/").at(-1), path);
    }
    for (const tags = this.tags("xl/workbook.xml"); tags.next();) {
      if (/^(?:1|true)$/.test(tags.attribute("date1904") ?? "")) this.epochMjd = mjdOfDate(1904, 1, 1);
      if (tags.name !== "sheet" || (tags.attribute("state") ?? "visible") !== "visible") continue;
      const path = targets.get(tags.attribute("id")) ?? "";
      if (this.parts[path]) this.sheets.push({ name: tags.attribute("name") ?? "", xml: this.text(path) });
      // Each part counts once against the limit on size, so each is read once.
      this.parts[path] = new Uint8Array();
    }
    for (const tags = this.tags(targets.get("sharedStrings")); tags.next();) {
      if (tags.name === "si") this.strings.push(richText(tags, "si"));
    }
    this.readStyles(this.tags(targets.get("styles")));
  }

  /** A stored number as it would be typed, with every digit that the cell holds whatever it shows. */
  numberText(stored: string, styleIndex: number): string {
    const value = Number(stored);
    const style = this.styles[styleIndex] ?? "number";
    if (!stored || !(Math.abs(value) < 1e15)) return stored;
    if (style === "percent") return `${Number((value * 100).toPrecision(15))}%`;
    if (style === "number" || Math.abs(value) > 1e6) return String(value);
    if (Math.abs(value) < LONGEST_ANGLE_DAYS) {
      const microseconds = Math.round(Math.abs(value) * 86400e6);
      const minutes = Math.floor(microseconds / 60e6);
      const fields = [Math.floor(minutes / 60), minutes % 60].map((field) => String(field).padStart(2, "0"));
      const seconds = ((microseconds % 60e6) / 1e6)
        .toFixed(6)
        .padStart(9, "0")
        .replace(/\.?0+$/, "");
      return `${value < 0 ? "-" : ""}${fields.join(":")}:${seconds}`;
    }
    // Fifteen digits of a day number resolve 9 µs, so the fourth decimal of the second is the last sure one.
    const text = formatInstant(shifted({ scale: "TT", mjd: this.epochMjd, seconds: 0 }, value * 86400, "TT"), 4);
    return style === "date" ? text.replace("T00:00:00.0000", "") : text;
  }

  private unpack(bytes: Buffer): Record<string, Uint8Array> {
    let room: number = LIMITS.tableBytes;
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      if (!/^xl\/.*\.(?:xml|rels)$/.test(name)) return false;
      if ((room -= originalSize) >= 0) return true;
      throw inputError("limit", `it unpacks to more than the limit of ${describeBytes(LIMITS.tableBytes)}`, {
        file: this.file,
      });
    };
    try {
      return fflate().unzipSync(bytes, { filter });
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw inputError("file", "the workbook is damaged or cut short", { file: this.file });
    }
  }

  private text(path = ""): string {
    return decodeText(Buffer.from(this.parts[path] ?? []), this.file, "utf-8").text;
  }

  private tags(path?: string): XmlTags {
    return new XmlTags(this.text(path), this.file);
  }

  private readStyles(tags: XmlTags): void {
    const codes = new Map<number, string>();
    const id = (): number => Number(tags.attribute("numFmtId") ?? 0);
    while (tags.next()) {
      if (tags.name === "numFmt") codes.set(id(), tags.attribute("formatCode") ?? "");
      if (tags.name !== "cellXfs") continue;
      for (const element = tags.name; tags.within(element);) {
        if ((tags.name as string) !== "xf") continue;
        const code = codes.get(id());
        this.styles.push(code === undefined ? builtInStyle(id()) : styleOfCode(code));
      }
    }
  }
}
