// Where the measurements contradict the crater list.
import { correctionKm } from "../adjust/adjustment.js";
import { controlStatistic } from "../adjust/control-snooping.js";
import { Intersector } from "../adjust/intersection.js";
import { membersOf } from "../adjust/measurements.js";
import type { Control } from "../adjust/parameters/control.js";
import { placeSigmaKm, withRows } from "../campaign/crater-errors.js";
import { RIM } from "../campaign/types.js";
import { indices, mean } from "../maths/averages.js";
import { blockOf, inner, inverse, quadratic, timesVector } from "../maths/small.js";
import { cross, unit } from "../maths/vector.js";
import { excessScatter } from "../plates/policy.js";
import { LIST_DISAGREEMENTS, LISTED_DIAMETER_SHARE, LISTED_PLACE_KM } from "../schema/disagreements.js";
import type { Tables } from "../schema/index.js";
import { tableOf } from "../schema/table.js";
import type { Outcome } from "./outcome.js";

export interface Disagreement {
  crater: number;
  quantity: "place" | "diameter";
  differenceKm: number;
  statistic: number;
  exposures: number;
  released: boolean;
}

/** Of the craters that control holds or held: those released, those that fail, and those whose measurements all do. */
function againstControl({ adjusted, policy }: Outcome, control: Control): Disagreement[] {
  const { adjustment, joint, verdicts, released, controlLimit } = adjusted;
  return indices(adjustment.measurements.craterCount).flatMap((crater): Disagreement[] => {
    const isReleased = released.has(crater);
    if (!isReleased && !control.held[crater]) return [];
    let statistic = released.get(crater);
    if (joint.structure.craterSolved[crater]) statistic ??= controlStatistic(joint, control, crater);
    if (!isReleased && (statistic ?? Infinity) <= controlLimit) return [];
    const intersector = new Intersector(joint, control, crater);
    const passed = intersector.views.filter((m) => verdicts.passed[m]);
    const views = passed.length > 0 ? passed : intersector.views;
    if (views.length === 0) return [];
    if (statistic === undefined) {
      // Measurements that disagree with each other give no place.
      if (views.length > 1 && intersector.withoutControl(views).squares > policy.critical(2 * views.length - 2) ** 2)
        return [];
      statistic = Math.min(...views.map((m) => verdicts.statistics[m]));
    }
    const differenceKm = mean(views.map((m) => intersector.missKm(m)));
    return [{ crater, quantity: "place", differenceKm, statistic, exposures: views.length, released: isReleased }];
  });
}

/** The limit widens where the list as a whole is worse than it is taken to be. */
function failing(tried: readonly Disagreement[], { policy }: Outcome, coordinates: number): Disagreement[] {
  const statistics = tried.map(({ statistic }) => statistic);
  const limit = policy.critical(coordinates) * excessScatter(statistics, coordinates);
  return tried.filter(({ statistic }) => statistic > limit);
}

/** How many of a crater's measurements by its rim were not rejected. */
function rimCounts({ adjusted: { adjustment, verdicts } }: Outcome, crater: number): number {
  const { frames, byFrame, byCrater } = adjustment.measurements;
  return membersOf(byCrater, crater).filter((m) => {
    const frame = byFrame.groupOf[m];
    return (
      verdicts.passed[m] &&
      !verdicts.frames.has(frame) &&
      frames[frame].plate.craters.method?.[m - byFrame.start[frame]] === RIM
    );
  }).length;
}

/** Other lists are only starting values, of any roughness. */
function withoutControl(outcome: Outcome): Disagreement[] {
  const { adjustment, joint } = outcome.adjusted;
  const anyMethod = adjustment.measurements.frames.some(({ plate }) => plate.craters.method);
  const tried = withRows(outcome.campaign).flatMap((listed, crater): Disagreement[] => {
    if (!joint.structure.craterSolved[crater] || listed.sigmaKm === Infinity) return [];
    if (listed.sigmaKm === undefined && !(anyMethod && rimCounts(outcome, crater) > 0)) return [];
    const [x, y, z] = blockOf(adjustment.approximateKm, crater, 3);
    const first = unit(cross(Math.hypot(x, y) > 1 ? [0, 0, 1] : [1, 0, 0], [x, y, z]));
    const axes = [first, cross(unit([x, y, z]), first)];
    const offKm = axes.map((axis) => inner(correctionKm(adjustment, joint.estimate, crater), axis));
    const [solved, listKm2] = [blockOf(joint.marginals.craters, crater, 9), placeSigmaKm(listed, LISTED_PLACE_KM) ** 2];
    const covariance = axes.flatMap((a) => axes.map((b) => inner(a, timesVector(solved, b)) + (a === b ? listKm2 : 0)));
    const statistic = Math.sqrt(quadratic(inverse(covariance), offKm));
    const exposures = joint.structure.views[crater];
    return [{ crater, quantity: "place", differenceKm: Math.hypot(...offKm), statistic, exposures, released: false }];
  });
  return failing(tried, outcome, 2);
}

function ofDiameters(outcome: Outcome, { columns }: Tables["catalogue"]): Disagreement[] {
  const tried = outcome.campaign.craters.flatMap(({ diameterKm }, crater): Disagreement[] => {
    // Both solutions' rows have the same diameters.
    const [measuredKm, sigmaKm] = [columns.measured_diameter_km[crater], columns.sigma_diameter_km[crater]];
    if (diameterKm === null || measuredKm === null || sigmaKm === null) return [];
    const differenceKm = measuredKm - diameterKm;
    const statistic = Math.abs(differenceKm) / Math.hypot(sigmaKm, LISTED_DIAMETER_SHARE * diameterKm);
    const exposures = rimCounts(outcome, crater);
    return [{ crater, quantity: "diameter", differenceKm, statistic, exposures, released: false }];
  });
  return failing(tried, outcome, 1);
}

/** Places, then diameters, each with the worst first. */
export function gatherDisagreements(outcome: Outcome, catalogue: Tables["catalogue"]): Disagreement[] {
  const { control } = outcome.adjusted.adjustment;
  const places = control ? againstControl(outcome, control) : withoutControl(outcome);
  return [places, ofDiameters(outcome, catalogue)].flatMap((found) => found.sort((a, b) => b.statistic - a.statistic));
}

export function disagreementsTable(
  { campaign }: Outcome,
  found: readonly Disagreement[],
): Tables["list_disagreements"] {
  const rows = found.map(({ crater, quantity, differenceKm, statistic, exposures, released }) => {
    const { id, name, lonDeg, latDeg, diameterKm } = campaign.craters[crater];
    return {
      id,
      name,
      quantity,
      difference_km: differenceKm,
      sigma_km: Math.abs(differenceKm) / statistic,
      statistic,
      n_exposures: exposures,
      released,
      listed_lon_deg: lonDeg,
      listed_lat_deg: latDeg,
      listed_diameter_km: diameterKm,
    };
  });
  return tableOf(LIST_DISAGREEMENTS, rows);
}
