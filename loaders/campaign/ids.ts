import type { Column } from "./table/column.js";
import { closest, didYouMean, quoted } from "../wording.js";

const AMBIGUOUS = -2;
const MOST_SUGGESTION_CANDIDATES = 20_000;

/** By code unit, which is the same in every locale. */
export function compareIds(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function byId(a: { id: string }, b: { id: string }): number {
  return compareIds(a.id, b.id);
}

/** Programs that take a column of whole numbers with gaps for real numbers write `5.0` or `5.0e+00` for 5. */
export function withoutPointZero(id: string): string {
  if (id[1] === "." && /^\d\.\d+e\+?0?[0-5]$/i.test(id) && Number.isInteger(Number(id))) return String(Number(id));
  return id.endsWith("0") ? id.replace(/^(\d+)[.,]00?$/, "$1") : id;
}

/** An id or name without its letter case, accents and style of apostrophe. `HIP 7` is `HIP7`, but `Bell A` is not `Bella`. */
export function folded(id: string): string {
  return withoutPointZero(id)
    .normalize("NFD")
    .replace(/(?<=[a-z])\p{M}+/giu, "")
    .replace(/[‘’`′]/g, "'")
    .replace(/[\s_]+/g, " ")
    .replace(/(?<=\p{L}) (?=\d)/gu, "")
    .toLowerCase();
}

/** An id as the eye takes it: without leading zeros, and with Cyrillic letters as the Latin ones they resemble. */
function looks(id: string): string {
  return id
    .toUpperCase()
    .replace(/[АВСЕНКМОРТХ]/g, (letter) => "ABCEHKMOPTX"["АВСЕНКМОРТХ".indexOf(letter)])
    .replace(/(?<!\d)0+(?=\d)/g, "");
}

/** Finds the items of one table by id or, failing that, by another name that only one of them has. */
export class IdIndex {
  readonly ids: string[] = [];
  private readonly rows: number[] = [];
  private readonly exact = new Map<string, number>();
  private readonly remembered = new Map<string, number>();
  private readonly reported = new Set<string>();
  private loose?: Map<string, number>[];

  constructor(
    /** Such as "star". */
    private readonly noun: string,
    /** Such as "stars.csv". */
    private readonly place: string,
    /** The other names of the item from a row, in order of trust. */
    private readonly aliasesOf: (row: number) => readonly (readonly string[])[] = () => [],
  ) {}

  /** The row that already has this id. */
  rowOf(id: string): number | undefined {
    return this.rows[this.exact.get(id) ?? -1];
  }

  /** Adds the id of a row as the next item. A second row with one id is an error, and gives false. */
  add(id: string, column: Column, row: number): boolean {
    const earlier = this.rowOf(id);
    if (earlier !== undefined) {
      const message = `duplicate ${this.noun} ${quoted(id)}: it is also on line ${column.table.source(earlier).line}`;
      column.table.error(row, "duplicate", message);
      return false;
    }
    this.exact.set(id, this.ids.push(id) - 1);
    this.rows.push(row);
    return true;
  }

  /** The item's number, or a negative one. */
  find(id: string): number {
    let item = this.exact.get(id) ?? this.remembered.get(id);
    if (item === undefined) {
      const key = folded(id);
      item = (this.loose ??= this.foldAll()).find((names) => names.has(key))?.get(key) ?? -1;
      this.remembered.set(id, item);
    }
    return item;
  }

  /** Like `find`, with an error at the first row that names an unknown id. */
  resolve(id: string, column: Column, row: number): number {
    const item = this.find(id);
    if (item >= 0 || this.reported.has(id)) return item;
    this.reported.add(id);
    column.table.error(row, "unknown-id", this.explain(id));
    return item;
  }

  explain(id: string): string {
    const what = `${this.noun} ${quoted(id)}`;
    if (this.find(id) === AMBIGUOUS) return `${what} fits more than one row of ${this.place}; use its id`;
    const few = this.ids.length <= MOST_SUGGESTION_CANDIDATES && this.reported.size <= 20;
    const names = few ? [...this.ids, ...this.rows.flatMap((row) => this.aliasesOf(row)[0] ?? [])] : [];
    // Hippalus B is no slip for Hippalus.
    const others = new Set(names.filter((name) => !id.startsWith(`${name} `)));
    const meant = names.find((name) => looks(name) === looks(id)) ?? closest(id, others);
    const alphabet = meant && /\p{Script=Cyrillic}/u.test(id) !== /\p{Script=Cyrillic}/u.test(meant);
    return `unknown ${what}: it is not in ${this.place}${didYouMean(meant)}${alphabet ? " (one has Cyrillic letters)" : ""}`;
  }

  private foldAll(): Map<string, number>[] {
    const ranks: Map<string, number>[] = [];
    this.rows.forEach((row, item) => {
      [[this.ids[item]], ...this.aliasesOf(row)].forEach((names, rank) => {
        const known = (ranks[rank] ??= new Map());
        for (const key of names.map(folded)) known.set(key, (known.get(key) ?? item) === item ? item : AMBIGUOUS);
      });
    });
    return ranks;
  }
}
