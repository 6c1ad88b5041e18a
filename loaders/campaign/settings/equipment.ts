import type { Instrument, Site } from "../types.js";
import type { Section } from "./section.js";

const SITE_KEYS = ["name", "longitude_deg", "latitude_deg", "height_m"] as const;
const INSTRUMENT_KEYS = ["focal_length_mm", "wavelength_um", "pixel_mm", "distortion"] as const;

/** The one `site` or `instrument`, or each of the `sites` or `instruments`. */
export interface Roster<Item> {
  /** Whether they have names, by which exposures pick them. */
  named: boolean;
  /** Never empty. */
  entries: { name: string; item: Item; section: Section }[];
}

function rosterOf<Item>(
  root: Section,
  noun: string,
  keys: readonly string[],
  read: (section: Section, name: string | null) => Item,
): Roster<Item> {
  const plural = `${noun}s`;
  const named = root.namedSections(plural, keys);
  if (root.has(plural) && root.has(noun)) root.error(plural, `and ${noun} are both given; move it into ${plural}`);
  if (named.length > 0) {
    return { named: true, entries: named.map(([name, section]) => ({ name, item: read(section, name), section })) };
  }
  const section = root.has(plural) && !root.has(noun) ? root.standIn(plural) : root.section(noun, keys);
  return { named: false, entries: [{ name: "", item: read(section, null), section }] };
}

export function placeOf(section: Section): { longitudeDeg: number; latitudeDeg: number } {
  section.require("longitude_deg", "latitude_deg");
  return {
    longitudeDeg: section.angle("longitude_deg", "longitude") ?? 0,
    latitudeDeg: section.angle("latitude_deg", "latitude") ?? 0,
  };
}

export function sitesOf(root: Section): Roster<Site> {
  return rosterOf(root, "site", SITE_KEYS, (section, name) => ({
    name: section.text("name") ?? name ?? "Unnamed site",
    ...placeOf(section),
    heightM: section.require("height_m").number("height_m", -500, 9000) ?? NaN,
  }));
}

/** As typed: whether one may lack its focal length or pixel size shows only in the tables. */
export function instrumentsOf(root: Section): Roster<Instrument> {
  return rosterOf(root, "instrument", INSTRUMENT_KEYS, (section) => {
    const distortion = section.choice("distortion", ["none", "radial", "cubic", "auto"]);
    return {
      focalLengthMm: section.has("focal_length_mm") ? (section.number("focal_length_mm", 20, 500_000) ?? NaN) : 0,
      wavelengthUm: section.number("wavelength_um", 0.2, 30) ?? 0.55,
      pixelMm: section.has("pixel_mm") ? (section.number("pixel_mm", 0.0001, 1) ?? 0.01) : null,
      ...(distortion && { distortion }),
    };
  });
}

export function itemsByName<Item>({ entries }: Roster<Item>): Map<string, Item> {
  return new Map(entries.map(({ name, item }) => [name, item]));
}
