import { membersOf } from "../adjust/measurements.js";
import type { FrameVerdict } from "../adjust/verdicts.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import type { Frame } from "../plates/frame.js";
import { clockErrorS, displacementReason } from "../plates/placement.js";
import { arcsecText, EXCLUDED, exposureItem, type Rejection } from "../plates/policy.js";
import { directionOf } from "../sky/tangent-plane.js";
import { REJECTIONS } from "../schema/residuals.js";
import { type Table, tableOf } from "../schema/table.js";
import type { Outcome } from "./outcome.js";

function frameRejection({ policy, adjusted }: Outcome, frame: Frame, index: number, verdict: FrameVerdict): Rejection {
  const item = exposureItem(frame.circumstances.exposure.id);
  if (verdict.cause === "scatter") {
    const reason = `${verdict.failed} of its ${verdict.of} craters disagree with the other exposures: check its time and their identifiers`;
    return { ...item, statistic: verdict.statistic, reason };
  }
  if (verdict.cause === "calibration") {
    const reason = `its calibration, ${frame.prior?.calibration?.id}, disagrees with the others: check that calibration's marks and stars`;
    return { ...item, statistic: verdict.statistic, reason };
  }
  const { shift, shape, shiftArcsec, shapeArcsec } = verdict.test;
  if (verdict.cause === "shape") {
    const reason = `its craters need a scale, turn or skew that its stars and marks do not allow, ${arcsecText(shapeArcsec)} at the limb: check its stars, its marks and the calibration named`;
    return { ...item, statistic: shape, reason };
  }
  const observed = directionOf(frame.plane, [
    frame.centre[0] + shiftArcsec[0] * RAD_PER_ARCSEC,
    frame.centre[1] + shiftArcsec[1] * RAD_PER_ARCSEC,
  ]);
  // The Moon moves nearly along X, so what is left across its motion is judged by the sigma of Y.
  const acrossArcsec = Math.sqrt(adjusted.adjustment.constraints[index]?.total[21] ?? 0);
  const errorS = clockErrorS(frame, observed, policy.critical(1) * acrossArcsec);
  return {
    ...item,
    statistic: shift,
    reason: displacementReason(Math.hypot(...shiftArcsec), errorS),
    clockErrorS: errorS ?? undefined,
  };
}

function craterRejections(
  { campaign, adjusted: { adjustment, verdicts, joint } }: Outcome,
  frame: Frame,
  index: number,
): Rejection[] {
  const { byFrame, byCrater, excluded } = adjustment.measurements;
  const { exposure, moon } = frame.circumstances;
  return Array.from(
    membersOf(byFrame, index).filter((m) => !verdicts.passed[m]),
    (m): Rejection => {
      const crater = byCrater.groupOf[m];
      const others = `${adjustment.control?.held[crater] ? "the control and any" : "the"} other exposures put it`;
      const solved = joint.structure.craterSolved[crater] && joint.structure.frameSolved[index];
      const arcsec = Math.hypot(joint.residuals.x[m], joint.residuals.y[m]);
      const reason = solved
        ? `the crater is ${arcsecText(arcsec)} (${(arcsec * RAD_PER_ARCSEC * moon.distanceKm).toFixed(1)} km) from where ${others}: misidentified or mismeasured`
        : `the crater is not where ${others}, and too little is left to tell which is wrong`;
      const statistic = excluded[m] && !solved ? null : verdicts.statistics[m];
      return {
        exposure: exposure.id,
        kind: "crater",
        id: campaign.craters[crater].id,
        flash: null,
        statistic,
        reason: excluded[m] ? EXCLUDED : reason,
      };
    },
  );
}

/** Everything rejected, exposure by exposure. An exposure that is rejected whole has no other rows. */
export function gatherRejections(outcome: Outcome): Rejection[] {
  const { adjustment, verdicts } = outcome.adjusted;
  return outcome.plates.exposures.flatMap(
    ({ circumstances, frame, fault, clockErrorS: errorS, rejections }): Rejection[] => {
      if (fault)
        return [
          {
            ...exposureItem(circumstances.exposure.id),
            statistic: null,
            reason: fault,
            clockErrorS: errorS ?? undefined,
          },
        ];
      if (!frame) return rejections;
      const index = adjustment.measurements.frames.indexOf(frame);
      const verdict = verdicts.frames.get(index);
      return verdict
        ? [frameRejection(outcome, frame, index, verdict)]
        : [...rejections, ...craterRejections(outcome, frame, index)];
    },
  );
}

export function rejectionsTable(rejections: readonly Rejection[]): Table<typeof REJECTIONS> {
  return tableOf(
    REJECTIONS,
    rejections.map(({ exposure, kind, id, flash, statistic, reason, clockErrorS: errorS }) => ({
      exposure,
      kind,
      id: id ?? "",
      flash,
      statistic,
      reason,
      clock_error_s: errorS,
    })),
  );
}
