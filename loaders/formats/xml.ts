import type { SaxesParser } from "saxes";
import { type InputError, inputError } from "../problems.js";
import { saxes } from "./lazy.js";

/** Names are without their namespace. */
export interface XmlElement {
  name: string;
  attributes: Partial<Record<string, string>>;
  /** 1 for the root. */
  depth: number;
  line: number;
}

/** An element's start, some text, or (null) an element's end. */
type XmlEvent = XmlElement | string | null;

const CHUNK_LENGTH = 1 << 16;
const MOST_DEPTH = 200;
/** Slips of real writers that leave every value as it was meant. */
const HARMLESS = /disallowed character\.$|XML declaration|malformed comment|outside of root/;
/** An entity that a document defines stays as it is typed: it could expand without limit, or name another file. */
const BARE_AMPERSAND = /<!\[CDATA\[.*?(?:\]\]>|$)|&(?!(?:amp|lt|gt|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});)/gs;

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

/** Steps through an XML text. It builds no tree, which for a large sheet would have millions of nodes. */
export class XmlReader {
  private readonly parser: SaxesParser = new (saxes().SaxesParser)();
  private readonly source: string;
  private events: XmlEvent[] = [];
  private taken = 0;
  private fedTo = 0;
  private depth = 0;

  constructor(
    text: string,
    private readonly file: string,
  ) {
    this.source = text.includes("&")
      ? text.replace(BARE_AMPERSAND, (found) => (found === "&" ? "&amp;" : found))
      : text;
    const { parser } = this;
    let depth = 0;
    parser.on("opentag", ({ name, attributes: typed }) => {
      const attributes: XmlElement["attributes"] = Object.create(null);
      for (const key in typed) attributes[localName(key)] ??= typed[key] as string;
      this.events.push({ name: localName(name), attributes, depth: ++depth, line: parser.line });
      if (depth > MOST_DEPTH) throw this.damaged(parser.line);
    });
    parser.on("closetag", () => void (this.events.push(null), depth--));
    parser.on("text", (content) => this.events.push(content));
    parser.on("cdata", (content) => this.events.push(content));
    parser.on("error", ({ message }) => {
      if (!HARMLESS.test(message)) throw this.damaged(parser.line);
    });
  }

  /** The next element at any depth within `parent`, or within the document. Null at its end. */
  next(parent?: XmlElement): XmlElement | null {
    while (this.depth >= (parent?.depth ?? 0)) {
      const event = this.take();
      if (event === undefined) break;
      if (event !== null && typeof event !== "string") return event;
    }
    return null;
  }

  /** Those elements within `parent`, or within the document, that the loop's body does not read itself. */
  *inside(parent?: XmlElement): Generator<XmlElement> {
    for (let element = this.next(parent); element; element = this.next(parent)) yield element;
  }

  /** All text to the end of `element`. Where `replace` gives text for an element within, that stands for its content. */
  text(element: XmlElement, replace?: (inner: XmlElement) => string | undefined): string {
    let content = "";
    while (this.depth >= element.depth) {
      const event = this.take();
      if (event === undefined) break;
      if (typeof event === "string") content += event;
      else if (event) {
        const replacement = replace?.(event);
        if (replacement === undefined) continue;
        content += replacement;
        while (this.next(event));
      }
    }
    return content;
  }

  damaged(line: number): InputError {
    return inputError("file", "the XML is damaged or cut short", { file: this.file, line });
  }

  private take(): XmlEvent | undefined {
    while (this.taken === this.events.length) {
      if (this.fedTo >= this.source.length) return undefined;
      [this.events, this.taken] = [[], 0];
      this.parser.write(this.source.slice(this.fedTo, (this.fedTo += CHUNK_LENGTH)));
      if (this.fedTo >= this.source.length) this.parser.close();
    }
    const event = this.events[this.taken++];
    if (typeof event !== "string") this.depth = event ? event.depth : this.depth - 1;
    return event;
  }
}
