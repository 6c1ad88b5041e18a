import type { IdIndex } from "./ids.js";
import type { Reading } from "./reading.js";
import type { TypedSelector } from "./settings/blunders.js";
import type { Crater, Exposure, ItemSelector } from "./types.js";
import { quoted } from "../wording.js";

export interface Selectable {
  exposures: readonly Exposure[];
  craters: readonly Crater[];
  indexes: Partial<Record<"exposure" | "star" | "crater", IdIndex>>;
}

function picksFrom(exposure: Exposure, { kind, id, flash }: ItemSelector, craterIndex: number): boolean {
  const plates = [exposure.starPlate, exposure.lunarPlate];
  const named = (point: { id: string }): boolean => id === undefined || point.id === id;
  switch (kind) {
    case "exposure":
      return true;
    case "flash":
      return exposure.flashes.some((candidate) => flash === undefined || candidate.id === flash);
    case "mark":
      return plates.some(({ marks }) => marks.some((mark) => named(mark) && (flash ?? mark.flash) === mark.flash));
    case "crater":
      return plates.some(({ craters }) => craters.craterIndex.some((at) => id === undefined || at === craterIndex));
    default:
      return plates.some((plate) => (kind === "star" ? plate.stars : plate.limb).some(named));
  }
}

/** Selectors with their ids as the campaign spells them. One that picks nothing is an error: it is a slip. */
export function resolveSelectors(typed: readonly TypedSelector[], from: Selectable, reading: Reading): ItemSelector[] {
  const listed = (index: IdIndex | undefined, id: string): string => index?.ids[index.find(id)] ?? id;
  return typed.map(({ selector: { kind, exposure, id, flash }, list, source }) => {
    const selector: ItemSelector = { kind };
    const index = kind === "star" || kind === "crater" ? from.indexes[kind] : undefined;
    if (exposure !== undefined) selector.exposure = listed(from.indexes.exposure, exposure);
    if (id !== undefined) selector.id = listed(index, id);
    if (flash !== undefined) selector.flash = flash;
    const within = from.exposures.filter((candidate) => (selector.exposure ?? candidate.id) === candidate.id);
    const craterIndex = kind === "crater" ? from.craters.findIndex((crater) => crater.id === selector.id) : -1;
    if (within.some((candidate) => picksFrom(candidate, selector, craterIndex))) return selector;

    const what = [kind, id && quoted(id), flash && `${kind === "flash" ? "" : "at flash "}${quoted(flash)}`];
    let why = `no ${what.filter(Boolean).join(" ")} is on ${exposure ? `exposure ${quoted(exposure)}` : "any exposure"}`;
    if (exposure && within.length === 0) why = from.indexes.exposure?.explain(exposure) ?? why;
    else if (id && index && index.find(id) < 0) why = index.explain(id);
    reading.error("selector", `this item of ${list} matches nothing: ${why}`, source);
    return selector;
  });
}
