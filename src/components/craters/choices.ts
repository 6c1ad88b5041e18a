// The page's choices that are made in the map or the table, and have no field of their own.
import { bind, type Control } from "../kit/choices.js";
import { type Choosable, craterAmong } from "../kit/chooser.js";
import { html } from "../kit/dom.js";

const hidden = (): HTMLElement => html`<span hidden></span>`;

/** The id of the crater that the address gives, or null if it gives none. `usual` stands in for an unknown one. */
export function pickedCrater(craters: readonly Choosable[], usual?: string): Control<string | null> {
  return bind("crater", hidden(), (text, refuse) =>
    text === null ? null : (craterAmong(craters, text, refuse, usual)?.id ?? null),
  );
}

export function mapCentre(): Control<number[] | null> {
  return bind("centre", hidden(), (text, refuse) => {
    const centre = text?.split(",").map((part) => Number(part.trim() || NaN));
    if (centre?.length === 2 && centre.every(Number.isFinite)) return centre;
    if (centre) refuse("but the map’s centre is two numbers with a comma between them. It is not applied");
    return null;
  });
}

export interface Order {
  column: string;
  descending: boolean;
}

/** The choice `sort`: one of `columns`, with a minus before it for descending. */
export function sortOrder(columns: readonly string[]): Control<Order | null> {
  return bind("sort", hidden(), (text, refuse) => {
    const column = columns.find((name) => name === text?.replace(/^-/, ""));
    if (text && !column) refuse("but the catalogue has no such column. Its rows are in their usual order");
    return column ? { column, descending: text !== column } : null;
  });
}
