import { type InputError, inputError } from "../../problems.js";
import { LIMITS } from "../limits.js";
import { quoted } from "../../wording.js";

/** The error of every parser. A table adds the file, line and column. */
export function unreadable(text: string, why: string): InputError {
  return inputError("value", `${quoted(text)} ${why}`);
}

/** Undoes what word processors do to minus signs and spaces. */
export function plain(text: string): string {
  if (text.length > LIMITS.valueLength) throw unreadable(text, `is longer than ${LIMITS.valueLength} characters`);
  return text
    .replace(/[\u2010-\u2015\u2212\ufe63\uff0d]/g, "-")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060]/g, "")
    .replace(/\s+/g, " ")
    .trim();
}

/** What programs and people write for "no value". */
export function meansBlank(text: string): boolean {
  return text === "" || /^(?:nan|null|none|na|n\/a|\\N|-{1,3}|[–—]|\.{3})$/i.test(text);
}
