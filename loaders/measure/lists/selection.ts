// Which features are measured, and under which ids, where several lists and a campaign each have their own.
import { GAZETTEER_NAME } from "../../campaign/basis.js";
import { folded } from "../../campaign/ids.js";
import type { Crater } from "../../campaign/types.js";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import { angleBetweenRad, fromDegrees } from "../../maths/vector.js";
import type { Problem } from "../../problems.js";
import { quoted, some } from "../../wording.js";
import { cratersOnTerrain } from "../gazetteer.js";

/** A row of a list, in a form that JSON can hold. Its radius comes from the terrain. */
export type Feature = Omit<Crater, "radiusKm" | "sigmaKm"> & {
  sigmaKm?: number | "free";
  /** Of its place as typed, where that is known. */
  decimals?: number;
};

/** What is measured. No two of `own` share an id, and the gazetteer adds only craters that are not among them. */
export interface Selection {
  /** Of the lists, as a report names them. */
  names: string[];
  gazetteer: boolean;
  own: Feature[];
}

export const GAZETTEER_ALONE: Selection = { names: [GAZETTEER_NAME], gazetteer: true, own: [] };

export const labelOf = ({ id, name }: Pick<Crater, "id" | "name">): string => name ?? id;

/** A place typed to a degree is out by this much. */
const SAME_NAME_KM = 30;
/** Two lists may both count from 1, and two features may lie side by side, but seldom both. */
const SAME_ID_KM = 3;

export function distanceKm(a: Feature, b: Feature): number {
  return MOON_RADIUS_KM * angleBetweenRad(fromDegrees(a.lonDeg, a.latDeg), fromDegrees(b.lonDeg, b.latDeg));
}

/** Features, to be found again by a row of another list. */
export class FeatureIndex<Item extends Feature = Feature> {
  private readonly byName = new Map<string, Item[]>();
  private readonly byId = new Map<string, Item>();

  constructor(items: readonly Item[] = []) {
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    const key = folded(labelOf(item));
    this.byName.set(key, [...(this.byName.get(key) ?? []), item]);
    this.byId.set(folded(item.id), item);
  }

  namesakes(feature: Feature): Item[] {
    const label = labelOf(feature);
    return /\p{L}/u.test(label) ? (this.byName.get(folded(label)) ?? []) : [];
  }

  /** The same feature: one of its name that lies near, or one of its id that lies at its place. */
  find(feature: Feature): Item | undefined {
    const within = (item: Item, leastKm: number): boolean =>
      distanceKm(item, feature) < Math.max(leastKm, (item.diameterKm ?? 0) / 2);
    const sameId = this.byId.get(folded(feature.id));
    const namesakes = this.namesakes(feature).filter((item) => within(item, SAME_NAME_KM));
    if (sameId && (namesakes.includes(sameId) || within(sameId, SAME_ID_KM))) return sameId;
    return namesakes.sort((a, b) => distanceKm(a, feature) - distanceKm(b, feature))[0];
  }

  hasId(id: string): boolean {
    return this.byId.has(folded(id));
  }
}

/** `id` itself if it is free, else with a prefix that tells its list. */
export function freeId(id: string, prefix: string, isTaken: (id: string) => boolean): string {
  let free = id;
  for (let n = 1; isTaken(free); n++) free = `${prefix}${n > 1 ? n : ""}-${id}`;
  return free;
}

/** The gazetteer's craters that none of `own` stands for. */
export function restOfGazetteer(own: readonly Feature[], craters = cratersOnTerrain()): readonly Crater[] {
  if (own.length === 0) return craters;
  const index = new FeatureIndex(cratersOnTerrain());
  const replaced = new Set(own.map((feature) => index.find(feature)?.id));
  const ids = new Set(own.map(({ id }) => folded(id)));
  return craters
    .filter(({ id }) => !replaced.has(id))
    .map((crater) => ({ ...crater, id: freeId(crater.id, "iau", (id) => ids.has(folded(id))) }));
}

/** One problem that names them all, or none. */
export function told(
  severity: Problem["severity"],
  names: readonly string[],
  words: string,
  file?: string,
  shown = 5,
): Problem[] {
  if (names.length === 0) return [];
  return [
    {
      severity,
      topic: "crater-list",
      message: `${words}: ${some(names, shown)}.`,
      source: file ? { file } : undefined,
    },
  ];
}

export const renaming = (feature: Feature, id: string): string =>
  `${feature.name ?? quoted(feature.id)} is ${quoted(id)}`;

export const DISPLACED = "your ids stand, so the gazetteer's craters that had them are renamed";

export interface List {
  /** Null for what a campaign was measured with before, of which nothing need be said again. */
  name: string | null;
  features: readonly Feature[];
}

function besideGazetteer(own: readonly Feature[], problems: Problem[]): Feature[] {
  const index = new FeatureIndex(cratersOnTerrain());
  const same = own.map((feature) => index.find(feature));
  const far = own.filter((feature, at) => !same[at] && index.namesakes(feature).length > 0);
  const displaced = restOfGazetteer(own).filter(({ id }) => !index.hasId(id));
  problems.push(
    ...told("notice", own.filter((_, at) => same[at]).map(labelOf), "your rows replace the gazetteer's for"),
    ...told(
      "warning",
      far.map(labelOf),
      "these lie far from the gazetteer's craters of the same name, so both are measured; check their places",
    ),
    ...told(
      "notice",
      displaced.map((crater) => renaming(crater, crater.id)),
      DISPLACED,
    ),
  );
  return own.map((feature, at) => ({
    ...feature,
    name: feature.name ?? same[at]?.name ?? null,
    diameterKm: feature.diameterKm ?? same[at]?.diameterKm ?? null,
  }));
}

/** Where lists have the same feature or the same id, the earlier has its way, and each has its way over the gazetteer. */
export function select(lists: readonly List[], gazetteer: boolean, problems: Problem[]): Omit<Selection, "names"> {
  const [own, earlier] = [[] as Feature[], new FeatureIndex()];
  for (const { name, features } of lists) {
    const prefix = name?.replace(/\..*/, "").replace(/[^\p{L}\p{N}]+/gu, "_") || "list";
    const ids = new Set(features.map(({ id }) => folded(id)));
    const repeated = features.filter((feature) => earlier.find(feature)).map(labelOf);
    const renamed: string[] = [];
    const fresh = features
      .filter((feature) => !earlier.find(feature))
      .map((feature) => {
        // A table would take the first for a comment, and a spreadsheet the others for a formula.
        const isTaken = (id: string): boolean =>
          /^[#=+\-@]/.test(id) || earlier.hasId(id) || (id !== feature.id && ids.has(folded(id)));
        const id = freeId(feature.id, prefix, isTaken);
        if (id !== feature.id) renamed.push(renaming(feature, id));
        return { ...feature, id };
      });
    for (const feature of fresh) {
      own.push(feature);
      earlier.add(feature);
    }
    if (name === null) continue;
    problems.push(
      ...told("notice", repeated, "an earlier list has these too, and its rows are used", name),
      ...told("notice", renamed, "some ids are an earlier list's, or unsafe in a table, and are changed", name),
    );
  }
  return { gazetteer, own: gazetteer && own.length > 0 ? besideGazetteer(own, problems) : own };
}
