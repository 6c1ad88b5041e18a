import { folded } from "../../campaign/ids.js";
import type { Problem } from "../../problems.js";
import {
  DISPLACED,
  distanceKm,
  type Feature,
  FeatureIndex,
  freeId,
  labelOf,
  renaming,
  restOfGazetteer,
  type Selection,
  told,
} from "../lists/selection.js";
import { runsOf, selectionOf } from "../recorded.js";
import type { Base } from "./base.js";

function featuresOf({ own, gazetteer }: Selection): Feature[] {
  const rest = gazetteer ? restOfGazetteer(own) : [];
  return [
    ...own,
    ...rest.map(({ id, name, lonDeg, latDeg, diameterKm }) => ({ id, name, lonDeg, latDeg, diameterKm })),
  ];
}

/** The campaign's craters, each as the list had it that it was measured from, where that is known. */
function heldBy({ campaign, record }: Base): (Feature & { wasListed: boolean })[] {
  const runs = record.pictures.length > 0 ? runsOf(record) : [];
  const listed = runs.map(
    (options) => new Map(featuresOf(selectionOf(record, options)).map((each) => [each.id, each])),
  );
  return campaign.craters.map(({ id, name, lonDeg, latDeg, diameterKm }) => {
    const row = { id, name, lonDeg, latDeg, diameterKm };
    // The user may have given a row of their own an id that a list has for something else.
    const isIt = (feature: Feature): boolean =>
      feature.name === name || new FeatureIndex([feature]).find(row) !== undefined;
    const original = listed.flatMap((features) => features.get(id) ?? []).find(isIt);
    return { ...(original ?? row), wasListed: original !== undefined };
  });
}

/**
 * The selection, with the campaign's ids for the features that it has, and other ids for those that it has not. One id
 * must mean one point on every night, so a feature is also matched at the place where it was matched before.
 */
export function reconciled(base: Base, selection: Selection, problems: Problem[]): Selection {
  const [held, features] = [new FeatureIndex(heldBy(base)), featuresOf(selection)];
  const ids = new Set(features.map(({ id }) => folded(id)));
  const found = features.map((feature) => held.find(feature));
  // Of two features that one row could stand for, it stands for that of its own id, else for the first.
  const owners = new Map(found.map((row, at) => [row, at] as const).reverse());
  found.forEach((row, at) => row?.id === features[at].id && owners.set(row, at));
  const [moved, renamed]: string[][] = [[], []];
  const own = features.flatMap((feature, at) => {
    const row = owners.get(found[at]) === at ? found[at] : undefined;
    const isTaken = (id: string): boolean => held.hasId(id) || (id !== feature.id && ids.has(folded(id)));
    const id = row?.id ?? freeId(feature.id, at < selection.own.length ? "own" : "iau", isTaken);
    const isMoved = row?.wasListed && distanceKm(row, feature) > 1e-3;
    if (isMoved) moved.push(labelOf(feature));
    if (!row && id !== feature.id) renamed.push(renaming(feature, id));
    if (isMoved) return { ...feature, id, lonDeg: row.lonDeg, latDeg: row.latDeg };
    return at < selection.own.length || id !== feature.id.replace(/^iau\d*-/, "") ? { ...feature, id } : [];
  });
  // The ids that the lists settled on among themselves are not the last word.
  problems.splice(0, Infinity, ...problems.filter(({ message }) => !message.startsWith(DISPLACED)));
  problems.push(
    ...told(
      "notice",
      moved,
      "the campaign has these from an earlier list, whose places are kept so that each stays one point",
    ),
    ...told("notice", renamed, "the campaign has some of the list's ids for other features, so they are changed"),
  );
  return { ...selection, own };
}
