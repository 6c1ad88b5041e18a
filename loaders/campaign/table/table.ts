import { InputError, type Problem, type Source } from "../../problems.js";
import type { Reading } from "../reading.js";
import { editDistance, either, quoted, some } from "../../wording.js";
import { Column } from "./column.js";
import type { RawTable } from "../../formats/tables/raw-table.js";
import { meansBlank } from "../../formats/text/plain.js";
import { looksOf } from "./unread.js";
import { type ColumnSpec, keyOf, type Matcher, usualName } from "../../formats/tables/layout.js";

/** A user's table with its columns recognised. */
export class Table<Field extends string = string> {
  private readonly columns = new Map<string, Column[]>();
  readonly ignored: string[] = [];
  /** Ignored columns that a reader has looked at after all, or that a message has named. */
  private readonly heeded = new Set<string>();

  /** Throws if a required column is missing. */
  constructor(
    readonly raw: RawTable,
    private readonly matcher: Matcher,
    readonly file: string,
    readonly reading: Reading,
  ) {
    matcher.matchAll(raw.headings).forEach((match, index) => {
      const heading = raw.headings[index];
      if (!match) return void (heading.name && this.ignored.push(heading.name));
      if (meansBlank(heading.unit?.trim() ?? "")) delete heading.unit;
      const { unit = null, scale = 1 } =
        (heading.unit ? matcher.declaredUnit(match.field, heading.unit) : { unit: match.unit }) ?? {};
      const column = new Column(this, index, matcher.layout[match.field], match.name, unit, scale);
      this.columns.set(match.field, [...(this.columns.get(match.field) ?? []), column]);
    });
    const faults: string[] = [];
    for (const [field, spec] of Object.entries(matcher.layout)) {
      const found = this.columns.get(field) ?? [];
      const rank = ({ name }: Column): number =>
        spec.names.includes(name) ? spec.names.indexOf(name) : spec.names.length;
      found.sort((a, b) => rank(a) - rank(b));
      const keys = found.map(({ heading }) => keyOf(heading.name));
      const twice = found.find((_, index) => keys.indexOf(keys[index]) < index);
      if (twice) faults.push(`there are two columns ${quoted(twice.heading.name)}`);
      if (found.length === 0 && spec.required) faults.push(this.lacking(spec));
    }
    if (faults.length > 0) throw this.headerError(...faults);
  }

  get rowCount(): number {
    return this.raw.grid.rowCount;
  }

  get headerSource(): Source {
    return { file: this.file, line: this.raw.headerLine };
  }

  source(row: number): Source {
    return { file: this.file, line: this.raw.grid.line(row) };
  }

  error(row: number, topic: string, message: string): void {
    this.reading.error(topic, message, this.source(row));
  }

  headerError(...messages: string[]): InputError {
    const source = this.headerSource;
    return new InputError(
      messages.map((message): Problem => ({ severity: "error", topic: "column", message, source })),
    );
  }

  /** Every column that could serve for a field, best first. Pass the one you take through `checked`. */
  candidates(field: Field): readonly Column[] {
    return this.columns.get(field) ?? [];
  }

  /** Throws unless the column's unit is known. */
  checked(column: Column): Column {
    const { spec, heading, unit } = column;
    if (!spec.units || unit || (spec.defaultUnit && !heading.unit)) return column;
    const names = this.namesWithUnits(spec, 4);
    const fault = heading.unit ? `is in ${quoted(heading.unit)}, which is not known here` : "states no unit";
    throw this.headerError(`the column ${quoted(heading.name)} ${fault}; expected ${names}`);
  }

  optional(field: Field): Column | null {
    const [best] = this.candidates(field);
    return best ? this.checked(best) : null;
  }

  column(field: Field): Column {
    const column = this.optional(field);
    if (!column) throw this.headerError(this.lacking(this.matcher.layout[field]));
    return column;
  }

  /** A column that the layout does not list. */
  extra(...names: string[]): Column | null {
    const index = this.raw.headings.findIndex(({ name }) => names.includes(keyOf(name)));
    this.heeded.add(this.raw.headings[index]?.name);
    return index < 0 ? null : new Column(this, index, { names }, names[0], null);
  }

  numericColumns(): Column[] {
    return [...this.columns.values()].flat().filter(({ spec }) => spec.range ?? spec.units);
  }

  unitOf(column: Column, typed: string): string | null {
    const field = [...this.columns].find(([, columns]) => columns.includes(column))?.[0];
    return field ? this.matcher.unitOf(field, typed) : null;
  }

  /** An optional column under a wrong name would be ignored like any extra one, and change the result unseen. */
  warnOfNearMisses(): void {
    for (const [field, spec] of Object.entries(this.matcher.layout)) {
      const near = this.columns.has(field) || spec.hasLookalikes ? undefined : this.nearMiss(spec);
      if (!near || this.heeded.has(near)) continue;
      this.heeded.add(near);
      const message = `the column ${quoted(near)} is ignored; did you mean ${quoted(usualName(spec))}?`;
      this.reading.warn("column", message, this.headerSource);
    }
  }

  /** The candidates that state a unit. Where none does, they are passed over with a warning. */
  withUnit(field: Field): Column[] {
    const all = this.candidates(field);
    const stated = all.filter(({ unit, heading }) => unit ?? heading.unit);
    if (stated.length === 0 && all.length > 0) {
      const message = `the column ${quoted(all[0].heading.name)} is ignored, since it states no unit; name it ${this.namesWithUnits(all[0].spec, 2)} to have it read`;
      this.reading.warn("column", message, this.headerSource);
    }
    return stated.map((column) => this.checked(column));
  }

  /** Once the table is read, names the ignored columns that look as if they mattered, and returns the others. */
  tellOfUnread(severity: "warn" | "notice" = "warn"): string[] {
    const kinds = new Map<string, string[]>();
    this.raw.headings.forEach((heading, index) => {
      const looks = this.ignored.includes(heading.name) && !this.heeded.has(heading.name) && looksOf(heading);
      if (!looks || this.raw.grid.distinct(index).texts.every(meansBlank)) return;
      kinds.set(looks, [...(kinds.get(looks) ?? []), quoted(heading.name)]);
      this.heeded.add(heading.name);
    });
    const found = [...kinds].map(([looks, names]) => `${some(names, 4)} (${looks})`);
    if (found.length > 0) {
      const message = `not read, though it may matter: ${found.join("; ")}. docs/campaign-format.md names the columns that are read`;
      this.reading[severity]("unread-column", message, this.headerSource);
    }
    return this.ignored.filter((name) => !this.heeded.has(name));
  }

  private namesWithUnits(spec: ColumnSpec, most: number): string {
    // Other spellings of one unit need not be listed.
    const units = Object.entries(spec.units ?? {}).filter(
      ([, size], at, all) => all.findIndex((u) => u[1] === size) === at,
    );
    return either(units.slice(0, most).map(([name]) => usualName(spec, name)));
  }

  private nearMiss(spec: ColumnSpec): string | undefined {
    const [usual, stem] = [keyOf(usualName(spec)), keyOf(spec.stem ?? spec.names[0])];
    return this.ignored.find((name) => {
      const key = keyOf(name.slice(0, 80));
      if (spec.resembles?.test(key)) return true;
      if (spec.units && stem.length > 3 && key.startsWith(stem) && !/err|sig/.test(key)) return true;
      if (spec.units && key.length > 3 && stem.startsWith(key)) return true;
      return usual.length > 3 && editDistance(key, usual) <= (usual.length > 7 ? 2 : 1) && key[0] === usual[0];
    });
  }

  private lacking(spec: ColumnSpec): string {
    const near = this.nearMiss(spec);
    const names = this.raw.headings.flatMap(({ name }) => (name ? quoted(name) : []));
    const hint = near ? `is it ${quoted(near)}?` : `the header has ${some(names, 12)}`;
    return `the column ${usualName(spec)} is missing; ${hint}`;
  }
}
