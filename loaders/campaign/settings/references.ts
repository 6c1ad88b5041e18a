import { basename } from "node:path";
import { terrainPath } from "../../reference/terrain.js";
import type { ReferenceSetting } from "../types.js";
import { quoted } from "../../wording.js";
import { pathSetting } from "./paths.js";
import type { Section } from "./section.js";

const SOURCES = ["catalogue", "lola", "terrain"];

export function referencesOf(root: Section): ReferenceSetting[] {
  const names = new Set<string>();
  return root.sections("references", ["name", "frame", ...SOURCES]).flatMap((item): ReferenceSetting[] => {
    const kind = item.has("catalogue") ? "catalogue" : "lola";
    if (SOURCES.filter((key) => item.has(key)).length !== 1) {
      item.reading.error(
        "setting",
        'a reference needs either "catalogue" or "lola", or "terrain: shipped"',
        item.source(),
      );
      return [];
    }
    // The two frames lie 860 m apart, too far to guess.
    if (kind === "catalogue" && !item.has("frame")) item.error("frame", "is missing: mean-earth or principal-axis");
    if (kind === "lola" && item.has("frame"))
      item.error("frame", "does not suit a grid, which is mean-Earth unless its label says otherwise");
    const frame = item.choice("frame", ["mean-earth", "principal-axis"]) ?? "mean-earth";
    const path = item.has("terrain") ? item.choice("terrain", ["shipped"]) && terrainPath(32) : pathSetting(item, kind);
    if (!path) return [];
    const name = item.text("name") ?? (item.has("terrain") ? "the shipped terrain" : basename(path));
    if (names.has(name)) item.error("name", `${quoted(name)} is given to two references`);
    names.add(name);
    return [kind === "lola" ? { kind, name, path } : { kind, name, path, frame }];
  });
}
