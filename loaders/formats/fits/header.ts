import { type InputError, inputError } from "../../problems.js";

export const BLOCK_BYTES = 2880;
export const CARD_BYTES = 80;

export interface Card {
  /** Without its quotes or trailing spaces. Numbers and logicals are as written. */
  value: string;
  comment: string;
}

export function fitsError(file: string, message: string): InputError {
  return inputError("file", message, { file });
}

export function damagedFits(file: string, cause: string): InputError {
  return fitsError(file, `the FITS file is damaged (${cause}); copy it again from its source`);
}

/** The cards of one header by keyword, where the first of a keyword counts. */
export class FitsHeader {
  constructor(readonly cards: ReadonlyMap<string, Card>) {}

  /** Null where the card is absent or blank. */
  text(keyword: string): string | null {
    return this.cards.get(keyword)?.value.trim() || null;
  }

  /** Some programs quote their numbers, and Fortran writes D for E. */
  number(keyword: string): number | null {
    const text = this.text(keyword);
    if (text === null || !/^[+-]?(?:\d+[.,]?\d*|\.\d+)(?:[ED][+-]?\d+)?$/i.test(text)) return null;
    const value = Number(text.replace(/d/i, "e").replace(",", "."));
    return Number.isFinite(value) ? value : null;
  }

  comment(keyword: string): string {
    return this.cards.get(keyword)?.comment ?? "";
  }

  /** With the other's cards wherever this one has none. */
  over(other: FitsHeader): FitsHeader {
    return new FitsHeader(new Map([...other.cards, ...this.cards]));
  }
}

function cardOf(field: string): Card {
  const [, quoted, bare, comment = ""] = /^ *(?:'((?:[^']|'')*)'[^/]*|([^/]*))(?:\/(.*))?$/s.exec(field) ?? [];
  return { value: quoted?.replaceAll("''", "'").trimEnd() ?? bare?.trim() ?? "", comment: comment.trim() };
}

/** The header that starts at `start`, and where its data start. Null if the bytes end before it does. */
export function readHeader(bytes: Buffer, start: number): { header: FitsHeader; end: number } | null {
  const cards = new Map<string, Card>();
  let last: Card | null = null;
  for (let at = start; at + CARD_BYTES <= bytes.length; at += CARD_BYTES) {
    const line = bytes.toString("latin1", at, at + CARD_BYTES);
    const keyword = line.slice(0, 8).trim().toUpperCase();
    if (keyword === "END") {
      return { header: new FitsHeader(cards), end: Math.ceil((at + CARD_BYTES) / BLOCK_BYTES) * BLOCK_BYTES };
    }
    if (keyword === "CONTINUE" && last?.value.endsWith("&")) {
      last.value = last.value.slice(0, -1) + cardOf(line.slice(8)).value;
      continue;
    }
    const equals = keyword === "HIERARCH" ? line.indexOf("=") : line[8] === "=" ? 8 : -1;
    last = equals < 0 ? null : cardOf(line.slice(equals + 1));
    const name = keyword === "HIERARCH" ? line.slice(9, equals).trim().toUpperCase() : keyword;
    if (last && !cards.has(name)) cards.set(name, last);
  }
  return null;
}

/** A card that the file's structure rests on. */
export function countOf(header: FitsHeader, keyword: string, file: string, fallback?: number): number {
  const value = header.cards.has(keyword) ? header.number(keyword) : fallback;
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw damagedFits(file, `${keyword} is missing or is no count`);
}
