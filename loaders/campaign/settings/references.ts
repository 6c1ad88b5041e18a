import { basename } from "node:path";
import type { ReferenceSetting } from "../types.js";
import { quoted } from "../../wording.js";
import { pathSetting } from "./paths.js";
import type { Section } from "./section.js";

export function referencesOf(root: Section): ReferenceSetting[] {
  const names = new Set<string>();
  return root.sections("references", ["name", "catalogue", "frame", "lola"]).flatMap((item): ReferenceSetting[] => {
    const kind = item.has("lola") ? "lola" : "catalogue";
    if (item.has("lola") === item.has("catalogue")) {
      item.reading.error("setting", 'a reference needs either "catalogue" or "lola"', item.source());
      return [];
    }
    // The two frames lie 860 m apart, too far to guess.
    if (kind === "catalogue" && !item.has("frame")) item.error("frame", "is missing: mean-earth or principal-axis");
    if (kind === "lola" && item.has("frame")) item.error("frame", "does not suit a LOLA grid, which is mean-Earth");
    const frame = item.choice("frame", ["mean-earth", "principal-axis"]) ?? "mean-earth";
    const path = pathSetting(item, kind);
    if (!path) return [];
    const name = item.text("name") ?? basename(path);
    if (names.has(name)) item.error("name", `${quoted(name)} is given to two references`);
    names.add(name);
    return [kind === "lola" ? { kind, name, path } : { kind, name, path, frame }];
  });
}
