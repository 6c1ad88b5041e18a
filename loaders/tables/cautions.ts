import { correctionKm } from "../adjust/adjustment.js";
import type { Component } from "../adjust/components.js";
import { clockKmPerS } from "../adjust/trial.js";
import { measuredBy } from "../campaign/measured-by.js";
import { median } from "../maths/averages.js";
import { chiSquareTail } from "../maths/chi-square.js";
import type { Rejection } from "../plates/policy.js";
import type { NamedCrater, Problem } from "../problems.js";
import type { Tables } from "../schema/index.js";
import { some } from "../wording.js";
import type { Outcome } from "./outcome.js";
import { unsolvedCraters } from "./unsolved.js";

/** No mountain or rounding of a list explains a crater this far from its approximate position. */
const FAR_KM = 30;
/** The mean-Earth and principal axes differ by 0.9 km, and the centres of figure and of mass by 2 km. */
const NETWORK_SHIFT_KM = 4;

const warning = (topic: string, message: string): Problem => ({ severity: "warning", topic, message });

type Names = ReadonlyMap<string, NamedCrater>;

/** By id. In tables of the user's own, the id is what they know a crater by. */
function namesOf({ campaign }: Outcome): Names {
  const methods = measuredBy(campaign);
  return new Map(
    campaign.craters.map(({ id, name }, at) => [
      id,
      { id, name, words: name && name !== id && methods[at] !== "table" ? `${name} (${id})` : id },
    ]),
  );
}

/** One warning that ends with these craters; none if there is none. */
function ofCraters(topic: string, lead: string, ids: readonly string[], names: Names): Problem[] {
  const craters = ids.flatMap((id) => names.get(id) ?? []);
  return ids.length > 0 ? [{ ...warning(topic, `${lead}: ${some(craters.map(({ words }) => words))}`), craters }] : [];
}

function rejectedExposures({ plates }: Outcome, rejections: readonly Rejection[]): Problem[] {
  const reasons = new Map(
    rejections.filter(({ kind }) => kind === "exposure").map(({ exposure, reason }) => [exposure, reason]),
  );
  return plates.exposures
    .filter(({ circumstances, fault }) => !fault && reasons.has(circumstances.exposure.id))
    .map(({ circumstances: { exposure } }) => ({
      ...warning("rejected", `${exposure.id} is rejected: ${reasons.get(exposure.id)}`),
      source: exposure.source,
    }));
}

/** Two views always agree on some depth, so a blunder along their parallax passes straight into the height. */
function uncheckedCraters({ campaign, adjusted: { adjustment, joint } }: Outcome, names: Names): Problem[] {
  const { craterSolved, views } = joint.structure;
  const ids = campaign.craters
    .filter((_, crater) => craterSolved[crater] && views[crater] === 2 && !adjustment.control?.held[crater])
    .map(({ id }) => id);
  return ofCraters("unchecked", "solved from only two views, so a blunder in the height would not show", ids, names);
}

function disputedCalibration({ adjusted: { verdicts } }: Outcome): Problem[] {
  if (verdicts.disputedCalibration === null) return [];
  const message =
    `the exposures calibrated by ${verdicts.disputedCalibration} disagree with the rest, so the catalogue may be out by much more than its sigmas. ` +
    `Check the marks and stars of the calibrations, and exclude the one at fault`;
  return [{ ...warning("calibration", message), exposures: [verdicts.disputedCalibration] }];
}

function optimisticSigmas(components: readonly Component[]): Problem[] {
  return components
    .filter(
      ({ squares, redundancy }) =>
        redundancy >= 1 && squares > 1.5 * redundancy && chiSquareTail(squares, redundancy) < 1e-3,
    )
    .map(({ source, squares, redundancy }) =>
      warning(
        "sigma",
        `the errors of "${source}" are ${Math.sqrt(squares / redundancy).toFixed(1)} times as large as campaign.yaml declares, so the joint solution's sigmas are too small`,
      ),
    );
}

/** Errors that every exposure shares leave no residual, and show only against the crater list. */
function departuresFromList({ campaign, adjusted: { adjustment, joint } }: Outcome, names: Names): Problem[] {
  const moves = joint.inverse.split.normals.craters.solved.map((crater) => {
    const sigmaKm = [0, 4, 8].map((i) => Math.sqrt(joint.marginals.craters[9 * crater + i]));
    return { id: campaign.craters[crater].id, km: correctionKm(adjustment, joint.estimate, crater), sigmaKm };
  });
  const far = moves
    .filter(({ km, sigmaKm }) => km.some((part, axis) => Math.abs(part) > FAR_KM + 5 * sigmaKm[axis]))
    .map(({ id }) => id);
  const lead = `solved more than ${FAR_KM} km from the place in the crater list, so perhaps wrongly named`;
  const problems = ofCraters("identity", lead, far, names);
  const shiftsKm = [0, 1, 2].map((axis) => median(moves.map(({ km }) => km[axis])));
  if (
    moves.length >= 10 &&
    shiftsKm.some(
      (shiftKm, axis) => Math.abs(shiftKm) > NETWORK_SHIFT_KM + 3 * median(moves.map(({ sigmaKm }) => sigmaKm[axis])),
    )
  ) {
    const message = `the whole network lies ${Math.hypot(...shiftsKm).toFixed(1)} km from the crater list. A second of clock error on every exposure moves it ${(clockKmPerS(joint) ?? 0).toFixed(1)} km: check the time scale, the site and the frame of the stars`;
    problems.push(warning("network-shift", message));
  }
  return problems;
}

function neighbourNotice({ adjusted: { adjustment, neighbours } }: Outcome): Problem[] {
  if (neighbours.size === 0) return [];
  const ids = [...neighbours.keys()].map((frame) => adjustment.measurements.frames[frame].circumstances.exposure.id);
  const typical = (key: "sigmaKm" | "reachKm"): number => median([...neighbours.values()].map((errors) => errors[key]));
  const message =
    `neighbouring craters share errors of about ${typical("sigmaKm").toFixed(2)} km, over ${typical("reachKm").toFixed(0)} km, on ${some(ids)}. ` +
    `The errors of these exposures are taken from their residuals, in place of the declared sigmas`;
  return [{ severity: "notice", topic: "neighbours", message, exposures: ids }];
}

/** What a reader of the catalogue must be told. */
export function adjustmentCautions(
  outcome: Outcome,
  catalogue: Tables["catalogue"],
  rejections: readonly Rejection[],
  components: readonly Component[],
): Problem[] {
  const names = namesOf(outcome);
  const departures = departuresFromList(outcome, names);
  // A wrong site or time scale sets the calibrations at odds too, and excluding one would not help.
  const isShifted = departures.some(({ topic }) => topic === "network-shift");
  return [
    ...departures,
    ...rejectedExposures(outcome, rejections),
    ...unsolvedCraters(outcome, catalogue, rejections, names),
    ...uncheckedCraters(outcome, names),
    ...(isShifted ? [] : disputedCalibration(outcome)),
    ...optimisticSigmas(components),
    ...neighbourNotice(outcome),
    ...(outcome.adjusted.settled
      ? []
      : [warning("blunders", "the search for blunders did not settle, so some may remain")]),
  ];
}
