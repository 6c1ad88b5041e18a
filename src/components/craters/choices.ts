// The page's choices that are made in the map or the table, and have no field of their own.
import type { Control } from "../kit/choices.js";
import { type Choosable, craterAmong } from "../kit/chooser.js";
import { unseen } from "../kit/controls.js";
import { type Order, orderChoice } from "../kit/sortable.js";

/** The id of the crater that the address gives, or null if it gives none. `usual` stands in for an unknown one. */
export function pickedCrater(craters: readonly Choosable[], usual?: string): Control<string | null> {
  return unseen("crater", (text, refuse) =>
    text === null ? null : (craterAmong(craters, text, refuse, usual)?.id ?? null),
  );
}

export function mapCentre(): Control<number[] | null> {
  return unseen("centre", (text, refuse) => {
    const centre = text?.split(",").map((part) => Number(part.trim() || NaN));
    if (centre?.length === 2 && centre.every(Number.isFinite)) return centre;
    if (centre) refuse("but the map’s centre is two numbers with a comma between them. It is not applied");
    return null;
  });
}

/** The choice `sort`, among the catalogue's `columns`. */
export const sortOrder = (columns: readonly string[]): Control<Order | null> =>
  orderChoice("sort", columns, "the catalogue");
