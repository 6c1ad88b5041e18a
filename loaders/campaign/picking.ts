import { folded } from "./ids.js";
import type { Roster } from "./settings/equipment.js";
import type { Column } from "./table/column.js";
import type { Table } from "./table/table.js";
import { closest, didYouMean, quoted, some } from "../wording.js";

/** A column that names several sites, where the settings have one for all, is a remark at best. */
function warnIfSeveral(column: Column, noun: string): void {
  const names = [...new Map(column.distinct().texts.map((text) => [folded(text), text])).values()].filter(Boolean);
  if (names.length < 2) return;
  const message = `the column ${quoted(column.heading.name)} names ${some(names.map(quoted), 3)}, but all are taken as the one ${noun} of campaign.yaml; if they differ, list them there under ${noun}s`;
  column.table.reading.warn(noun, message, column.table.headerSource);
}

/** For each exposure's row, which entry of the roster it names. A bad name is an error, and gives -1. */
export function pickFrom<Noun extends "site" | "instrument">(
  { named, entries }: Roster<unknown>,
  table: Table<Noun>,
  noun: Noun,
): number[] {
  const column = table.optional(noun);
  const names = entries.map(({ name }) => name);
  const listed = some(names.map(quoted), 8);
  if (column && !named) warnIfSeveral(column, noun);
  if (!column && names.length > 1) {
    const message = `the column ${noun} is missing; campaign.yaml has several ${noun}s, so each exposure must name one of ${listed}`;
    table.reading.error("column", message, table.headerSource);
  }
  if (!column || !named) return Array.from({ length: table.rowCount }, () => (names.length > 1 ? -1 : 0));
  const { texts, which } = column.distinct();
  const picks = texts.map((text, number) => {
    const alike = names.filter((name) => folded(name) === folded(text));
    if (names.includes(text) || alike.length === 1) return names.indexOf(names.includes(text) ? text : alike[0]);
    if (text === "" && names.length === 1) return 0;
    const rows = which.filter((each) => each === number).length;
    const fault = text ? `${quoted(text)} is not among the ${noun}s of campaign.yaml` : "is empty";
    const advice = didYouMean(text && closest(text, names)) || `; expected one of ${listed}`;
    column.error(which.indexOf(number), `${fault}${rows > 1 ? ` (${rows} rows)` : ""}${advice}`, noun);
    return -1;
  });
  return Array.from(which, (number) => picks[number]);
}
