import { framePart } from "../adjust/adjustment.js";
import { blockOf, plus } from "../maths/small.js";
import { inverted, mapped } from "../plates/affine.js";
import type { Frame } from "../plates/frame.js";
import type { Limb } from "../plates/limb.js";
import type { EXPOSURES } from "../schema/exposures.js";
import type { RowInput } from "../schema/table.js";
import type { Outcome } from "./outcome.js";

/** The Moon's observed-minus-ephemeris place on one exposure, from its craters and from its limb. */
export function moonPlaceColumns(
  { adjusted }: Outcome,
  frame: Frame,
  index: number,
  limb: Limb | null,
): Partial<RowInput<typeof EXPOSURES>> {
  const { adjustment, joint, absentCorrections } = adjusted;
  const constraint = adjustment.constraints[index];
  if (!constraint) return {};
  // Stars, marks and calibration blur the measurement; the whole-Moon error is the thing measured.
  const tying = plus(plus(constraint.total, constraint.parts.moonRa, -1), constraint.parts.moonDec, -1);
  const fitting = blockOf(joint.marginals.frames, index, 36);
  const corrections = joint.structure.frameSolved[index]
    ? framePart(adjustment, joint.estimate, index)
    : absentCorrections.get(index);
  const [a, b, d, e] = frame.perSky;
  const offset = corrections && mapped(inverted([a, b, 0, d, e, 0]), [corrections[0], corrections[3]]);
  return {
    moon_ra_offset_arcsec: offset?.[0],
    moon_dec_offset_arcsec: offset?.[1],
    sigma_moon_ra_offset_arcsec: offset && Math.sqrt(tying[0] + fitting[0]),
    sigma_moon_dec_offset_arcsec: offset && Math.sqrt(tying[21] + fitting[21]),
    limb_ra_offset_arcsec: limb?.offsetArcsec[0],
    limb_dec_offset_arcsec: limb?.offsetArcsec[1],
    sigma_limb_ra_offset_arcsec: limb && Math.sqrt(tying[0] + limb.sigmaArcsec[0] ** 2),
    sigma_limb_dec_offset_arcsec: limb && Math.sqrt(tying[21] + limb.sigmaArcsec[1] ** 2),
    limb_radius_km: limb?.radiusKm,
  };
}
