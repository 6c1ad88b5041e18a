import { membersOf } from "../adjust/measurements.js";
import { sum } from "../maths/averages.js";
import type { CATALOGUE } from "../schema/catalogue.js";
import type { RowOf } from "../schema/declare.js";
import { LEAST_RESOLVED_PX } from "../schema/limits.js";
import type { Outcome } from "./outcome.js";
import { kmPerPx } from "./pixels.js";

type Sizes = Pick<RowOf<typeof CATALOGUE>, "resolved" | "measured_diameter_km" | "sigma_diameter_km">;

interface Diameter {
  km: number;
  sigmaKm: number;
}

/** A crater departs from the fitted model alike on every picture. This is taken as half of the best one's variance. */
const COMMON_SHARE = 0.5;

/** The weighted mean. The part of its error that averages out grows by the Birge ratio where the pictures disagree. */
export function meanDiameter(diameters: readonly Diameter[]): Diameter {
  const commonKm2 = COMMON_SHARE * Math.min(...diameters.map(({ sigmaKm }) => sigmaKm)) ** 2;
  const weights = diameters.map(({ sigmaKm }) => 1 / (sigmaKm ** 2 - commonKm2));
  const km = sum(diameters.map((each, i) => weights[i] * each.km)) / sum(weights);
  const squares = sum(diameters.map((each, i) => weights[i] * (each.km - km) ** 2));
  const varianceFactor = Math.max(1, squares / Math.max(1, diameters.length - 1));
  return { km, sigmaKm: Math.sqrt(commonKm2 + varianceFactor / sum(weights)) };
}

/** What the pictures show of each crater's size, in the order of the campaign's craters. */
export function craterSizes({ campaign, adjusted: { adjustment, verdicts } }: Outcome): Sizes[] {
  const { frames, byCrater, byFrame } = adjustment.measurements;
  const scales = frames.map(kmPerPx);
  const anyPicture = frames.some(({ plate }) => plate.craters.method);
  return campaign.craters.map(({ diameterKm: listedKm }, crater) => {
    const diameters: Diameter[] = [];
    let finestKm = Infinity;
    for (const m of anyPicture ? membersOf(byCrater, crater) : []) {
      const frame = byFrame.groupOf[m];
      const [{ method, diameterKm, sigmaDiameterKm }, i] = [frames[frame].plate.craters, m - byFrame.start[frame]];
      if (method?.[i]) finestKm = Math.min(finestKm, scales[frame] ?? Infinity);
      if (diameterKm?.[i] && sigmaDiameterKm?.[i] && verdicts.passed[m] && !verdicts.frames.has(frame))
        diameters.push({ km: diameterKm[i], sigmaKm: sigmaDiameterKm[i] });
    }
    const measured = diameters.length > 0 ? meanDiameter(diameters) : null;
    const acrossKm = measured?.km ?? listedKm ?? 0;
    return {
      resolved: finestKm === Infinity ? null : acrossKm >= LEAST_RESOLVED_PX * finestKm,
      measured_diameter_km: measured?.km ?? null,
      sigma_diameter_km: measured?.sigmaKm ?? null,
    };
  });
}
