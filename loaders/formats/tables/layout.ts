import { LIMITS } from "../limits.js";
import type { Heading } from "./raw-table.js";
import { parseUnit, unitRatio } from "./units.js";

/** A column that a reader asks for. */
export interface ColumnSpec {
  /** What it may be called, best first. Letter case, spaces and punctuation do not count. */
  names: readonly string[];
  /** Its name in messages, where that is not the first. */
  stem?: string;
  /** For a column with too many names to list: whether a heading, once through `keyOf`, is one of them. */
  answersTo?: (key: string) => boolean;
  /** Where no column has its name, one that the file marks with such a UCD serves. */
  ucd?: RegExp;
  /** Units that may follow the name or be declared by the file, each with its size in the reader's own unit. */
  units?: Readonly<Record<string, number>>;
  /** The unit of a column that states none. Without it, such a column is refused. */
  defaultUnit?: string;
  /** The unit that one of its names implies. */
  unitOfName?: Readonly<Record<string, string>>;
  /** What 0 of a unit is in the reader's own, where that is not 0. */
  zeros?: Readonly<Record<string, number>>;
  /** Of a number, in the reader's own unit. */
  range?: readonly [least: number, most: number];
  required?: boolean;
  /** Messages ask for it like a required one, though something else may stand in for it. */
  expected?: boolean;
  /** An unknown heading that matches, once through `keyOf`, may be meant for this column. */
  resembles?: RegExp;
  /** Headings that are much like its own are other things, and no slips for it. */
  hasLookalikes?: boolean;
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

/** How well a row would serve as the header. */
export interface Rating {
  known: number;
  complete: boolean;
}

/** astropy names the parts of a SkyCoord after it, as in `coord.ra`. */
const OWNER = /^[a-z]\w*\.(?=(?:ra|dec|pm_ra|pm_ra_cosdec|pm_dec|distance|obstime)$)/i;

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
export function usualName({ names, stem = names[0], units }: ColumnSpec, unit = Object.keys(units ?? {})[0]): string {
  return unit && unit !== "fraction" ? `${stem}_${unit}` : stem;
}

/** Tells which of a layout's columns a heading names. */
export class Matcher {
  private readonly names = new Map<string, { field: string; name: string }[]>();
  private readonly units = new Map<string, Map<string, string>>();
  private readonly required: readonly string[];

  constructor(readonly layout: Layout) {
    for (const [field, { names, units = {} }] of Object.entries(layout)) {
      for (const name of names) this.names.set(keyOf(name), [...(this.names.get(keyOf(name)) ?? []), { field, name }]);
      this.units.set(field, new Map(Object.keys(units).map((unit) => [keyOf(unit), unit])));
    }
    this.required = Object.keys(layout).filter((field) => layout[field].required);
  }

  match(heading: string): Match | null {
    if (heading.length > 80) return null;
    const key = keyOf(heading.replace(OWNER, ""));
    for (let length = key.length; length > 0; length--) {
      for (const named of this.names.get(key.slice(0, length)) ?? []) {
        const unit = length < key.length ? this.unitOf(named.field, key.slice(length)) : null;
        if (unit || length === key.length)
          return { ...named, unit: unit ?? this.layout[named.field].unitOfName?.[named.name] ?? null };
      }
    }
    const field = Object.keys(this.layout).find((each) => this.layout[each].answersTo?.(key));
    return field ? { field, name: key, unit: null } : null;
  }

  /** Each heading's match: by its name or, for a field that no name gives, by its UCD. */
  matchAll(headings: readonly Heading[]): (Match | null)[] {
    const matches = headings.map(({ name }) => this.match(name));
    const named = new Set(matches.map((match) => match?.field));
    const unnamed = Object.entries(this.layout).filter(([field]) => !named.has(field));
    return headings.map(({ ucd = "" }, at) => {
      const [field, spec] = unnamed.find(([, each]) => each.ucd?.test(ucd.toLowerCase())) ?? [];
      return matches[at] ?? (field && spec ? { field, name: spec.stem ?? spec.names[0], unit: null } : null);
    });
  }

  /** A unit that the file declares, as so many of one of the spec's. Null if it is not known, or measures something else. */
  declaredUnit(field: string, typed: string): { unit: string; scale: number } | null {
    const listed = /^\s*\d/.test(typed) ? null : this.unitOf(field, typed);
    if (listed) return { unit: listed, scale: 1 };
    // Only the usual unit and rates are tried, since `h` and `d` are angles to some specs.
    const units = Object.keys(this.layout[field].units ?? {}).filter((unit, at) => at === 0 || unit.includes("_"));
    for (const unit of parseUnit(typed) ? units : []) {
      const scale = unitRatio(typed, unit.replace("_", "/").replace("hpa", "hPa"));
      if (scale) return { unit, scale };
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

  rate(cells: readonly string[]): Rating {
    return this.rating(cells.slice(0, LIMITS.columns).map((cell) => this.match(cell)));
  }

  rateHeadings(headings: readonly Heading[]): Rating {
    return this.rating(this.matchAll(headings));
  }

  private rating(matches: readonly (Match | null)[]): Rating {
    const fields = new Set(matches.flatMap((match) => match?.field ?? []));
    return { known: fields.size, complete: fields.size > 0 && this.required.every((field) => fields.has(field)) };
  }
}
