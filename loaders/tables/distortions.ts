import { blockPart } from "../adjust/adjustment.js";
import type { DistortionBlock } from "../adjust/parameters/distortion.js";
import { plus, quadratic } from "../maths/small.js";
import { composed, inverted, lengthOf, mapped, minus } from "../plates/affine.js";
import { distort, type Lens, POWERS, TERMS } from "../plates/lens.js";
import { DISTORTIONS, type EXPOSURES } from "../schema/exposures.js";
import { type RowInput, type Table, tableOf } from "../schema/table.js";
import type { Outcome } from "./outcome.js";
import { inPixels } from "./pixels.js";

/** A frame's lens: what the stars found, with the adjustment's change to it. */
function solvedLens({ adjusted: { adjustment, joint } }: Outcome, block: DistortionBlock, frame: number): Lens {
  const { lens } = adjustment.measurements.frames[frame].optics;
  const values = blockPart(adjustment, joint.estimate, block);
  const patterns = block.shiftsMm.get(frame) ?? [];
  return { ...lens, shiftsMm: patterns.reduce((total, shifts, i) => plus(total, shifts, values[i]), lens.shiftsMm) };
}

/** Nothing fixes the lens of a starless frame that is left out. */
function solvedBlock(
  { adjusted: { adjustment, joint, distortions } }: Outcome,
  frame: number,
): DistortionBlock | undefined {
  const isPlaced = joint.structure.frameSolved[frame] || adjustment.constraints[frame];
  return isPlaced ? distortions.find(({ shiftsMm }) => shiftsMm.has(frame)) : undefined;
}

export function distortionColumns(outcome: Outcome, frame: number): Partial<RowInput<typeof EXPOSURES>> {
  const block = solvedBlock(outcome, frame);
  if (!block) return { distortion: "none" };
  const { plate, optics, toStandard, circumstances } = outcome.adjusted.adjustment.measurements.frames[frame];
  const [lens, toLens] = [solvedLens(outcome, block, frame), composed(inverted(optics.map), toStandard)];
  const { used } = outcome.adjusted.joint.structure;
  const first = outcome.adjusted.adjustment.measurements.byFrame.start[frame];
  const places = [
    ...(optics.stars?.stars ?? []).filter((star) => star.used).map(({ measuredMm }) => measuredMm),
    ...Array.from(plate.craters.xMm, (x, i) => mapped(toLens, [x, plate.craters.yMm[i]])).filter(
      (_, i) => used[first + i],
    ),
  ];
  const largestMm = places.reduce((most, place) => Math.max(most, lengthOf(minus(distort(lens, place), place))), 0);
  return {
    distortion: block.model,
    distortion_largest_mm: largestMm,
    distortion_largest_px: inPixels(largestMm, circumstances.instrument.pixelMm),
  };
}

export function distortionsTable(outcome: Outcome): Table<typeof DISTORTIONS> {
  const { adjustment, joint } = outcome.adjusted;
  const rows = adjustment.measurements.frames.flatMap(({ circumstances: { exposure, instrument } }, frame) => {
    const block = solvedBlock(outcome, frame);
    if (!block) return [];
    const { centreMm, radiusMm, shiftsMm } = solvedLens(outcome, block, frame);
    const [covariance, patterns] = [joint.inverse.covarianceOf(block), block.shiftsMm.get(frame) ?? []];
    const sigmasMm = shiftsMm.map((_, i) =>
      Math.sqrt(
        quadratic(
          covariance,
          patterns.map((shifts) => shifts[i]),
        ),
      ),
    );
    return POWERS.map(([power_x, power_y], i): RowInput<typeof DISTORTIONS> => {
      const inMm = {
        centre_x_mm: centreMm[0],
        centre_y_mm: centreMm[1],
        radius_mm: radiusMm,
        shift_x_mm: shiftsMm[i],
        shift_y_mm: shiftsMm[TERMS + i],
        sigma_shift_x_mm: sigmasMm[i],
        sigma_shift_y_mm: sigmasMm[TERMS + i],
      };
      const inPx = Object.entries(inMm).map(([name, mm]) => [
        name.replace(/mm$/, "px"),
        inPixels(mm, instrument.pixelMm),
      ]);
      return { exposure: exposure.id, model: block.model, power_x, power_y, ...inMm, ...Object.fromEntries(inPx) };
    }).filter(({ power_x, power_y }) => block.model === "cubic" || power_x + power_y === 3);
  });
  return tableOf(DISTORTIONS, rows);
}
