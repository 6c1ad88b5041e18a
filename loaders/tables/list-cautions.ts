// What a reader must be told of the crater list's rows.
import { type ListedCrater, roundingKm, withRows } from "../campaign/crater-errors.js";
import { methodsOf } from "../campaign/measured-by.js";
import type { Rejection } from "../plates/policy.js";
import type { NamedCrater, Problem, Source } from "../problems.js";
import { some } from "../wording.js";
import type { Disagreement } from "./disagreements.js";
import type { Outcome } from "./outcome.js";

const sourceOf = ({ source }: ListedCrater): Source | undefined => source && { file: source.file, line: source.line };
const nameOf = ({ id, name }: ListedCrater): string => (name && name !== id ? `${name} (${id})` : id);
const named = (crater: ListedCrater): NamedCrater => ({ id: crater.id, name: crater.name, words: nameOf(crater) });

function releaseReason({ exposures, differenceKm }: Disagreement): string {
  const measurements = exposures === 1 ? "its measurement lies" : `its ${exposures} measurements lie`;
  return `${measurements} ${differenceKm.toFixed(1)} km from where its listed place and the height expected of it put it`;
}

/** Control belongs to no exposure. */
export function controlRejections({ campaign }: Outcome, disagreements: readonly Disagreement[]): Rejection[] {
  return disagreements
    .filter(({ released }) => released)
    .map((found) => ({
      exposure: "",
      kind: "control",
      id: campaign.craters[found.crater].id,
      flash: null,
      statistic: found.statistic,
      reason: `${releaseReason(found)}: wrong in the list, or misidentified`,
    }));
}

function releaseWarning({ adjusted }: Outcome, crater: ListedCrater, found: Disagreement): Problem {
  const result = adjusted.joint.structure.craterSolved[found.crater]
    ? "It is solved from its measurements alone"
    : "Its measurements alone do not fix it, so it is unsolved";
  const message =
    `the control of ${nameOf(crater)} is rejected: ${releaseReason(found)} (${found.statistic.toFixed(1)} sigma). ` +
    `${result}. Check its row in the crater list, or give it a sigma_km`;
  return { severity: "warning", topic: "control", message, source: sourceOf(crater), craters: [named(crater)] };
}

/** One problem for all these craters, placed at the first one's row; none if there is none. */
function about(craters: readonly ListedCrater[], topic: string, words: (names: string) => string): Problem[] {
  if (craters.length === 0) return [];
  return [
    {
      severity: "notice",
      topic,
      message: words(some(craters.map(nameOf))),
      source: sourceOf(craters[0]),
      craters: craters.map(named),
    },
  ];
}

function rowNotices({ campaign, adjusted: { adjustment } }: Outcome, craters: readonly ListedCrater[]): Problem[] {
  const { control } = campaign.settings;
  const { start } = adjustment.measurements.byCrater;
  const measured = craters.filter((_, crater) => start[crater + 1] > start[crater]);
  if (!control) {
    return about(
      measured.filter(({ sigmaKm }) => sigmaKm !== undefined && sigmaKm < Infinity),
      "crater-sigma",
      (names) =>
        `sigma_km holds no crater to its listed place, since campaign.yaml has no "control". It only serves to judge whether the solution disagrees with the list, for ${names}`,
    );
  }
  const roundingOf = (crater: ListedCrater): number => roundingKm(crater, control.sigmaPositionKm);
  const rounded = measured.filter(roundingOf).sort((a, b) => roundingOf(b) - roundingOf(a));
  return about(
    rounded,
    "rounded-place",
    (names) =>
      `a place is typed too coarsely to be known to control's ${control.sigmaPositionKm} km, so ${rounded.length > 1 ? "up to " : ""}` +
      `${roundingOf(rounded[0]).toFixed(2)} km is allowed for its rounding: ${names}. Type more decimals, or give the row a sigma_km`,
  );
}

export function listCautions(outcome: Outcome, disagreements: readonly Disagreement[]): Problem[] {
  const craters = withRows(outcome.campaign);
  const anyMatched = methodsOf(outcome.campaign).includes("terrain");
  const others = (["place", "diameter"] as const).flatMap((quantity) =>
    about(
      disagreements
        .filter((found) => found.quantity === quantity && !found.released)
        .map(({ crater }) => craters[crater]),
      "list-disagreement",
      (names) =>
        `the measured and the listed ${quantity} disagree by more than both errors for ${names}. ${anyMatched && quantity === "place" ? "With terrain matching that means a bad match or an unexpected height, unless the row was edited" : "Either may be wrong"}: see the table list_disagreements`,
    ),
  );
  const warnings = disagreements
    .filter(({ released }) => released)
    .map((found) => releaseWarning(outcome, craters[found.crater], found));
  return [...warnings, ...rowNotices(outcome, craters), ...others];
}
