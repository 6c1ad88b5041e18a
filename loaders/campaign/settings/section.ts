import { InputError, type Source } from "../../problems.js";
import { type AngleKind, parseAngle } from "../parse/angle.js";
import { doubtfulMark, parseNumber } from "../../formats/text/number.js";
import { unreadable } from "../../formats/text/plain.js";
import type { Reading } from "../reading.js";
import { closest, didYouMean, either, quoted } from "../../wording.js";
import type { YamlValue } from "../../formats/yaml.js";

const TRUTH: Record<string, boolean> = { true: true, yes: true, on: true, false: false, no: false, off: false };

/** One mapping of campaign.yaml. A value that is absent comes back as null; so does a bad one, noted as an error. */
export class Section<Key extends string = string> {
  private readonly entries = new Map<string, YamlValue>();
  /** Keys that were probably meant but misspelt, and so need no second error for being absent. */
  private readonly misspelt = new Set<string>();
  private broken: boolean;

  constructor(
    private readonly value: YamlValue,
    private readonly path: string,
    keys: readonly Key[],
    readonly reading: Reading,
  ) {
    this.broken = value.kind !== "map" && value.kind !== "empty";
    if (this.broken) this.fail(value, `${path || "the file"} should hold "key: value" lines for ${keys.join(", ")}`);
    for (const [typed, entry] of value.kind === "map" ? value.entries() : []) {
      const key = typed.toLowerCase().replace(/[- ]/g, "_");
      if (this.entries.has(key)) this.fail(entry, `${this.name(key)} is given twice`);
      else if (keys.includes(key as Key)) this.entries.set(key, entry);
      else {
        const stem = key.split("_")[0];
        const meant = closest(key, keys) ?? keys.find((known) => stem.length > 2 && known.startsWith(stem));
        if (meant) this.misspelt.add(meant);
        this.fail(entry, `unknown key ${quoted(this.name(typed))}${didYouMean(meant) || `; expected ${either(keys)}`}`);
      }
    }
  }

  get isEmpty(): boolean {
    return this.entries.size === 0;
  }

  name(key: string): string {
    return this.path ? `${this.path}.${key}` : key;
  }

  has(key: Key): boolean {
    return (this.entries.get(key)?.kind ?? "empty") !== "empty";
  }

  source(key?: Key): Source {
    return (this.entries.get(key ?? "") ?? this.value).source;
  }

  error(key: Key, message: string): null {
    return this.fail(this.entries.get(key) ?? this.value, `${this.name(key)} ${message}`);
  }

  require(...keys: Key[]): this {
    for (const key of keys)
      if (!this.has(key) && !this.misspelt.has(key) && !this.broken) this.error(key, "is missing");
    return this;
  }

  section<Inner extends string>(key: Key, keys: readonly Inner[]): Section<Inner> {
    const value = this.entries.get(key) ?? { kind: "empty", source: { file: this.value.source.file } };
    const section = new Section(value, this.name(key), keys, this.reading);
    if (this.misspelt.has(key)) for (const inner of keys) section.misspelt.add(inner);
    return section;
  }

  /** The entries of a map from the user's own names to sections. */
  namedSections<Inner extends string>(key: Key, keys: readonly Inner[]): [name: string, section: Section<Inner>][] {
    const value = this.entries.get(key);
    if (!value || value.kind === "empty") return [];
    const entries = value.kind === "map" ? value.entries() : [];
    if (entries.length === 0 || entries.some(([, { kind }]) => kind === "text")) {
      const single = key.slice(0, -1);
      this.error(
        key,
        `should give each ${single} a name, as in "north: { ${keys[1]}: ... }"; for just one, write "${single}:"`,
      );
      return [];
    }
    return entries.flatMap(([name, entry], at): [string, Section<Inner>][] => {
      const path = `${this.name(key)}.${name}`;
      if (entries.findIndex(([other]) => other === name) === at)
        return [[name, new Section(entry, path, keys, this.reading)]];
      this.fail(entry, `${path} is given twice`);
      return [];
    });
  }

  /** An empty section that asks for nothing, in the place of one whose fault has been told. */
  standIn(key: Key): Section {
    const section = new Section<string>({ kind: "empty", source: this.source(key) }, this.name(key), [], this.reading);
    section.broken = true;
    return section;
  }

  list(key: Key): YamlValue[] {
    const value = this.entries.get(key);
    if (value?.kind === "list") return value.items();
    if (this.has(key)) this.error(key, 'should be a list, with "- " before each item');
    return [];
  }

  /** A list, for which a single text may stand. */
  items(key: Key): YamlValue[] {
    const value = this.entries.get(key);
    return value?.kind === "text" ? [value] : this.list(key);
  }

  /** A list of texts, or a single one. */
  texts(key: Key): string[] {
    return this.items(key).flatMap((item) =>
      item.kind === "text"
        ? item.text
        : (this.error(key, "should list names; put text that holds [, { or : in quotes") ?? []),
    );
  }

  sections<Inner extends string>(key: Key, keys: readonly Inner[]): Section<Inner>[] {
    return this.list(key).map((item) => new Section(item, this.name(key), keys, this.reading));
  }

  text(key: Key): string | null {
    const value = this.entries.get(key);
    if (value?.kind === "text") return value.text;
    return this.has(key) ? this.error(key, "should be one value; put text that holds [, { or : in quotes") : null;
  }

  parsed<Value>(key: Key, parser: (text: string) => Value, text = this.text(key)): Value | null {
    try {
      return text === null ? null : parser(text.replace(/^[“‘«](.*)[”’»]$/, "$1"));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.error(key, error.message);
    }
  }

  number(key: Key, least: number, most: number, text = this.text(key)): number | null {
    const within = (value: number): boolean => value >= least && value <= most;
    const parser = (typed: string): number => {
      let mark = this.reading.decimalMark;
      // `0,004` and `8,000` differ in which of their readings is possible.
      if (doubtfulMark(typed) === ".") mark = ".";
      else if (within(parseNumber(typed, ",")) !== within(parseNumber(typed, "."))) {
        mark = within(parseNumber(typed, ",")) ? "," : ".";
      }
      const value = parseNumber(typed, mark);
      if (!within(value)) throw unreadable(typed, `is outside ${least} to ${most}`);
      return value;
    };
    return this.parsed(key, parser, text);
  }

  angle(key: Key, kind: AngleKind): number | null {
    return this.parsed(key, (text) => parseAngle(text, kind));
  }

  choice<Choice extends string>(key: Key, choices: readonly Choice[]): Choice | null {
    const fold = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, "");
    return this.parsed(key, (text) => {
      const choice = choices.find((candidate) => fold(candidate) === fold(text));
      if (choice === undefined) throw unreadable(text, `is not known; expected ${either(choices.map(quoted))}`);
      return choice;
    });
  }

  boolean(key: Key): boolean | null {
    return this.parsed(key, (text) => {
      if (!Object.hasOwn(TRUTH, text.toLowerCase())) throw unreadable(text, "is neither true nor false");
      return TRUTH[text.toLowerCase()];
    });
  }

  private fail(value: YamlValue, message: string): null {
    this.reading.error("setting", message, value.source);
    return null;
  }
}
