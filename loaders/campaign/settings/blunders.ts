import type { Source } from "../../problems.js";
import type { ItemKind, ItemSelector } from "../types.js";
import type { Section } from "./section.js";

export const DEFAULT_SIGNIFICANCE = 0.0001;
const KINDS: readonly ItemKind[] = ["star", "mark", "flash", "crater", "limb", "exposure"];

/** A selector as typed, before its ids are looked up. */
export interface TypedSelector {
  selector: ItemSelector;
  /** `blunders.exclude` or `blunders.keep`. */
  list: string;
  source: Source;
}

function selectorOf(item: Section<"exposure" | "kind" | "id" | "flash">): ItemSelector | null {
  let [exposure, id, flash] = (["exposure", "id", "flash"] as const).map((key) => item.text(key) ?? undefined);
  if (!item.has("kind") && (id !== undefined || exposure === undefined)) {
    return item.error("kind", `is missing; expected one of ${KINDS.join(", ")}`);
  }
  const kind = item.has("kind") ? item.choice("kind", KINDS) : flash === undefined ? "exposure" : "flash";
  if (!kind) return null;
  // A row copied from `rejections` may name a flash or an exposure by its id.
  if (kind === "flash" && (flash ?? id) === id) [flash, id] = [id, undefined];
  if (kind === "exposure" && (exposure ?? id) === id) [exposure, id] = [id, undefined];
  if (kind === "exposure" && exposure === undefined) return item.error("exposure", "is missing");
  if (id !== undefined && (kind === "flash" || kind === "exposure"))
    return item.error("id", `does not suit kind ${kind}`);
  if (flash !== undefined && kind !== "flash" && kind !== "mark")
    return item.error("flash", `does not suit kind ${kind}`);
  return { kind, exposure, id, flash };
}

export function selectorsOf(blunders: Section, key: "exclude" | "keep"): TypedSelector[] {
  return blunders.sections(key, ["exposure", "kind", "id", "flash"]).flatMap((item) => {
    const selector = selectorOf(item);
    return selector ? { selector, list: blunders.name(key), source: item.source() } : [];
  });
}
