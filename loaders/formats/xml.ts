import { inputError } from "../problems.js";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const CDATA = "<![CDATA[";

/** Only XML's own entities: one that a document defines could expand without limit, or name another file. */
function unescaped(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,7})|#x([\da-f]{1,6}));/gi, (all, name, decimal, hex) => {
    if (name) return ENTITIES[name] ?? all;
    const code = decimal ? Number(decimal) : parseInt(hex, 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}

/** Steps through the tags of an XML text. It builds no tree, which for a large sheet would have millions of nodes. */
export class XmlTags {
  /** Of the current tag, without its namespace. A closing tag's starts with `/`. */
  name = "";
  /** Whether the tag closes itself. */
  empty = false;
  private start = 0;
  private end = 0;
  private attributes = "";
  private counted = { to: -1, line: 0 };
  private readonly tag = /<(\/?)(?:[\w.-]+:)?([\w.-]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"<]*"|'[^'<]*')){0,200})\s*(\/?)>/y;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  get line(): number {
    const { counted, text } = this;
    while (counted.to < this.start) {
      counted.line++;
      counted.to = (text.indexOf("\n", counted.to + 1) + 1 || Infinity) - 1;
    }
    return counted.line;
  }

  /** Moves to the next tag. False at the end of the text. */
  next(): boolean {
    const { text, tag } = this;
    for (;;) {
      const start = text.indexOf("<", this.end);
      if (start < 0) return false;
      tag.lastIndex = this.start = start;
      const match = tag.exec(text);
      if (match) {
        [this.name, this.attributes, this.empty] = [match[1] + match[2], match[3], match[4] === "/"];
        this.end = tag.lastIndex;
        return true;
      }
      if (text[start + 1] !== "!" && text[start + 1] !== "?") throw this.damaged();
      this.end = this.past(text.startsWith("<!--", start) ? "-->" : text.startsWith(CDATA, start) ? "]]>" : ">");
    }
  }

  /** Moves to the next tag inside an element. False at the element's end, which must come. */
  within(element: string): boolean {
    if (this.empty && this.name === element) return false;
    if (!this.next()) throw this.damaged();
    return this.name.length !== element.length + 1 || this.name !== `/${element}`;
  }

  attribute(name: string): string | undefined {
    for (let at = this.attributes.indexOf(name); at >= 0; at = this.attributes.indexOf(name, at + 1)) {
      const value =
        /[\s:]/.test(this.attributes[at - 1]) && /^\s*=\s*(["'])(.*?)\1/s.exec(this.attributes.slice(at + name.length));
      if (value) return unescaped(value[2]);
    }
    return undefined;
  }

  /** The text between this tag and the next. */
  content(): string {
    let content = "";
    while (!this.empty) {
      const next = this.past("<") - 1;
      content += unescaped(this.text.slice(this.end, next));
      this.end = next;
      if (!this.text.startsWith(CDATA, next)) break;
      this.end = this.past("]]>");
      content += this.text.slice(next + CDATA.length, this.end - 3);
    }
    return content;
  }

  damaged(): Error {
    return inputError("file", "the XML is damaged or cut short", { file: this.file, line: this.line });
  }

  private past(mark: string): number {
    const at = this.text.indexOf(mark, Math.max(this.start, this.end));
    if (at < 0) throw this.damaged();
    return at + mark.length;
  }
}
