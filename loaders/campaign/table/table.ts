import { InputError, type Problem, type Source } from "../../problems.js";
import type { Reading } from "../reading.js";
import { editDistance, either, quoted, some } from "../../wording.js";
import { Column } from "./column.js";
import type { RawTable } from "../../formats/tables/grid.js";
import { type ColumnSpec, keyOf, type Matcher, usualName } from "../../formats/tables/layout.js";

/** A user's table with its columns recognised. */
export class Table<Field extends string = string> {
  private readonly columns = new Map<string, Column[]>();
  readonly ignored: string[] = [];

  /** Throws if a required column is missing. */
  constructor(
    readonly raw: RawTable,
    private readonly matcher: Matcher,
    readonly file: string,
    readonly reading: Reading,
  ) {
    raw.headings.forEach((heading, index) => {
      const match = matcher.match(heading.name);
      if (!match) return void (heading.name && this.ignored.push(heading.name));
      const unit = heading.unit ? matcher.unitOf(match.field, heading.unit) : match.unit;
      const column = new Column(this, index, matcher.layout[match.field], match.name, unit);
      this.columns.set(match.field, [...(this.columns.get(match.field) ?? []), column]);
    });
    const faults: string[] = [];
    for (const [field, spec] of Object.entries(matcher.layout)) {
      const found = this.columns.get(field) ?? [];
      found.sort((a, b) => spec.names.indexOf(a.name) - spec.names.indexOf(b.name));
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
    // Other spellings of one unit need not be listed.
    const units = Object.entries(spec.units).filter(([, size], at, all) => all.findIndex((u) => u[1] === size) === at);
    const names = either(units.slice(0, 4).map(([name]) => `${spec.names[0]}_${name}`));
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
    return index < 0 ? null : new Column(this, index, { names }, names[0], null);
  }

  numericColumns(): Column[] {
    return [...this.columns.values()].flat().filter(({ spec }) => spec.range ?? spec.units);
  }

  unitOf(column: Column, typed: string): string | null {
    const field = this.matcher.match(column.heading.name)?.field;
    return field ? this.matcher.unitOf(field, typed) : null;
  }

  /** An optional column under a wrong name would be ignored like any extra one, and change the result unseen. */
  warnOfNearMisses(): void {
    for (const [field, spec] of Object.entries(this.matcher.layout)) {
      const near = this.columns.has(field) ? undefined : this.nearMiss(spec);
      if (!near) continue;
      const message = `the column ${quoted(near)} is ignored; did you mean ${quoted(usualName(spec))}?`;
      this.reading.warn("column", message, this.headerSource);
    }
  }

  private nearMiss(spec: ColumnSpec): string | undefined {
    const [usual, stem] = [keyOf(usualName(spec)), keyOf(spec.names[0])];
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
