import { byId } from "../ids.js";
import type { Reading } from "../reading.js";
import type { Star } from "../types.js";
import { quoted, some } from "../../wording.js";
import { DEFAULT_STAR_SIGMA_MAS, type StarList } from "./read.js";

/** The stars that are on plates. What is wrong with the rest of a list does not matter. */
export function measuredStars(list: StarList, ids: ReadonlySet<string>, reading: Reading): Map<string, Star> {
  const entries = list.entries.filter(({ id }) => ids.has(id));
  for (const { id, star, source } of entries) {
    if (!star) reading.error("value", `star ${quoted(id)} is measured, but has no position`, source);
  }
  const still = entries.filter(({ star }) => star && !star.properMotion);
  if (still.length > 0) {
    const message = `no proper motion for ${still.length === 1 ? "star" : "stars"} ${some(still.map(({ id }) => id))}: weighted down by 30 mas for each year between the list's epoch and the exposure`;
    reading.warn("star-motion", message, still[0].source);
  }
  if (list.defaultSigma && entries.length > 0) {
    const message = `stars.sigma_mas is not stated, so ${DEFAULT_STAR_SIGMA_MAS} is assumed; the catalogue's errors rest on it`;
    reading.notice("default-sigma", message, { file: "campaign.yaml" });
  }
  return new Map(entries.sort(byId).flatMap(({ id, star }) => (star ? [[id, star] as const] : [])));
}
