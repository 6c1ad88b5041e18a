import { LIMITS } from "../limits.js";

/** A column that a reader asks for. */
export interface ColumnSpec {
  /** What it may be called, best first. Letter case, spaces and punctuation do not count. */
  names: readonly string[];
  /** Units that may follow the name or be declared by the file, each with its size in the reader's own unit. */
  units?: Readonly<Record<string, number>>;
  /** The unit of a column that states none. Without it, such a column is refused. */
  defaultUnit?: string;
  /** Of a number, in the reader's own unit. */
  range?: readonly [least: number, most: number];
  required?: boolean;
  /** An unknown heading that matches, once through `keyOf`, may be meant for this column. */
  resembles?: RegExp;
  /** Where spaces part the cells and a row lacks one, it is this one. */
  oftenBlank?: boolean;
  /** Where spaces part the cells and a row has words to spare, they belong here. */
  severalWords?: boolean;
}

/** The columns of one kind of table. Any others in a file are ignored. */
export type Layout<Field extends string = string> = Readonly<Record<Field, ColumnSpec>>;

export interface Match {
  field: string;
  /** Which of the spec's names it goes by. */
  name: string;
  /** The unit that follows the name. */
  unit: string | null;
}

/** What is left of a heading or unit for comparison. VizieR tells `_RAJ2000` from `RAJ2000`, and `DE-` from `DE`. */
export function keyOf(text: string): string {
  const lower = text.trim().normalize("NFKC").toLowerCase();
  const key = lower
    .replace(/%/g, "percent")
    .replace(/°/g, "deg")
    .replace(/(?:"|′′|'')(?= ?\/)/, "arcsec")
    .replace(/μ/g, "u")
    .replace(/(?<=[a-z])[*^]*-1(?=\W*$)/, "")
    .replace(/^de-$/, "designum")
    .replace(/center/, "centre")
    .replace(/[^\p{L}\p{N}]/gu, "");
  return /^_(?:ra|de)/.test(lower) ? `_${key}` : key;
}

/** `x_mm`: how the documentation spells a column. */
export function usualName({ names, units }: ColumnSpec): string {
  return units ? `${names[0]}_${Object.keys(units)[0]}` : names[0];
}

/** Tells which of a layout's columns a heading names. */
export class Matcher {
  private readonly names = new Map<string, { field: string; name: string }>();
  private readonly units = new Map<string, Map<string, string>>();
  private readonly required: readonly string[];

  constructor(readonly layout: Layout) {
    for (const [field, { names, units = {} }] of Object.entries(layout)) {
      for (const name of names) this.names.set(keyOf(name), { field, name });
      this.units.set(field, new Map(Object.keys(units).map((unit) => [keyOf(unit), unit])));
    }
    this.required = Object.keys(layout).filter((field) => layout[field].required);
  }

  match(heading: string): Match | null {
    if (heading.length > 80) return null;
    const key = keyOf(heading);
    for (let length = key.length; length > 0; length--) {
      const named = this.names.get(key.slice(0, length));
      const unit = named && length < key.length ? this.unitOf(named.field, key.slice(length)) : null;
      if (named && (unit || length === key.length)) return { ...named, unit };
    }
    return null;
  }

  /** The spec's spelling of a unit. Gaia has written them like `Angle[deg]`. */
  unitOf(field: string, typed: string): string | null {
    return this.units.get(field)?.get(keyOf(typed.replace(/^[\w ]*\[(.*)\]$/, "$1"))) ?? null;
  }

  isUnit(typed: string): boolean {
    return [...this.units.keys()].some((field) => this.unitOf(field, typed));
  }

  /** How well a row would serve as the header. */
  rate(cells: readonly string[]): { known: number; complete: boolean } {
    const fields = new Set(cells.slice(0, LIMITS.columns).flatMap((cell) => this.match(cell)?.field ?? []));
    return { known: fields.size, complete: fields.size > 0 && this.required.every((field) => fields.has(field)) };
  }
}
