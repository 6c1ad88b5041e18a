import { inputError } from "../../problems.js";
import { quoted } from "../../wording.js";
import { keyOf, type Rating } from "./layout.js";

/**
 * Of a file's tables, the one of the wanted name, else the one that has the expected columns, else the nearest miss.
 * `noun` is given where several that fit are an error; otherwise the first is taken.
 */
export function chooseTable<Candidate extends Rating & { name: string }>(
  candidates: readonly Candidate[],
  wanted: string,
  file: string,
  noun?: string,
): Candidate | undefined {
  const fitting = candidates.filter(({ complete }) => complete);
  const named = candidates.find(({ name, known }) => known > 0 && keyOf(name) === keyOf(wanted));
  if (!named && noun && fitting.length > 1) {
    const names = fitting.map(({ name }) => quoted(name)).join(" and ");
    const message = `the ${noun} ${names} could each be the table; name the right one ${quoted(wanted)}`;
    throw inputError("file", message, { file });
  }
  return named ?? fitting[0] ?? candidates.toSorted((a, b) => b.known - a.known)[0];
}
