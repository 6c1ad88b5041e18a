import type { BlunderSettings, ItemKind, ItemSelector } from "../campaign/types.js";
import { median } from "../maths/averages.js";
import { chiSquareCritical } from "../maths/chi-square.js";

/** One thing that was measured. */
export interface Item {
  exposure: string;
  kind: ItemKind;
  id: string | null;
  flash: string | null;
}

export interface Rejection extends Omit<Item, "kind"> {
  kind: ItemKind | "control";
  /** In declared sigmas; null where no test decided. */
  statistic: number | null;
  reason: string;
  clockErrorS?: number;
}

/** What campaign.yaml says of an item: leave it out, keep it whatever its residual, or let the test decide. */
export type Ruling = "excluded" | "kept" | "tested";

export const EXCLUDED = "excluded in campaign.yaml";

/** The campaign's blunder settings, ready to ask. */
export class Policy {
  private readonly criticals = new Map<number, number>();

  constructor(readonly settings: BlunderSettings) {}

  /** The standardised length that a good residual of so many coordinates exceeds only at the significance level. */
  critical(coordinates: number): number {
    const critical =
      this.criticals.get(coordinates) ?? Math.sqrt(chiSquareCritical(this.settings.significance, coordinates));
    this.criticals.set(coordinates, critical);
    return critical;
  }

  ruling(item: Item): Ruling {
    const matches = ({ kind, exposure, id, flash }: ItemSelector): boolean =>
      kind === item.kind &&
      (exposure ?? item.exposure) === item.exposure &&
      (id ?? item.id) === item.id &&
      (flash ?? item.flash) === item.flash;
    if (this.settings.exclude.some(matches)) return "excluded";
    return !this.settings.detect || this.settings.keep.some(matches) ? "kept" : "tested";
  }
}

export function exposureItem(exposure: string): Item {
  return { exposure, kind: "exposure", id: null, flash: null };
}

/**
 * How much larger than declared the errors behind these statistics are, from their median; never below 1.
 * Tests are widened by it, so that an optimistic sigma does not turn good measurements into blunders.
 */
export function excessScatter(statistics: ArrayLike<number>, coordinates: number): number {
  const expectedMedian = Math.sqrt(chiSquareCritical(0.5, coordinates));
  // A few statistics cannot tell scatter from blunders.
  return statistics.length < 5 ? 1 : Math.max(1, median(statistics) / expectedMedian);
}

/** `3.21″`, with no false precision for a gross error. */
export function arcsecText(arcsec: number): string {
  return `${Math.abs(arcsec) < 100 ? arcsec.toFixed(2) : arcsec.toFixed(0)}″`;
}
