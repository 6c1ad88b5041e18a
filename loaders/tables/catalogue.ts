import { correctionKm } from "../adjust/adjustment.js";
import { globalFit } from "../adjust/components.js";
import type { JointSolution } from "../adjust/joint.js";
import { membersOf } from "../adjust/measurements.js";
import type { Structure } from "../adjust/structure.js";
import { measuredBy } from "../campaign/measured-by.js";
import { blockOf, inverse, plus, quadratic } from "../maths/small.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { unit, type Vec3 } from "../maths/vector.js";
import { selenographicOfPrincipal } from "../sky/moon.js";
import { CATALOGUE } from "../schema/catalogue.js";
import { LEAST_SPREAD_DEG } from "../schema/limits.js";
import { type RowInput, type Table, tableOf } from "../schema/table.js";
import { craterSizes } from "./crater-sizes.js";
import type { Outcome } from "./outcome.js";
import { patchShares } from "./patch-share.js";

type Row = RowInput<typeof CATALOGUE>;

interface Solved {
  estimate: Float64Array;
  covariance: Float64Array;
  common: Float64Array;
  freedom: number;
  unitWeightError: number | null;
  /** What the published sigmas are, over the a-priori ones. */
  sigmaFactor: number;
  /** What control leaves of the height to the measurements. */
  heightShare: number;
}

/** The kernel's axes x, y, z are ζ, ξ, η. */
const [XI, ETA, ZETA] = [1, 2, 0];

function solvedColumns(
  { adjusted, ephemeris }: Outcome,
  crater: number,
  solved: Solved,
  patchShare: ReturnType<typeof patchShares>,
): Partial<Row> {
  const { covariance, common, unitWeightError, sigmaFactor } = solved;
  const position: Vec3 = [
    solved.estimate[3 * crater],
    solved.estimate[3 * crater + 1],
    solved.estimate[3 * crater + 2],
  ];
  const correction = correctionKm(adjusted.adjustment, solved.estimate, crater);
  const { lonDeg, latDeg, radiusKm } = selenographicOfPrincipal(position, ephemeris.meanEarthFromPrincipal);
  const prior = (axis: number): number => Math.sqrt(covariance[4 * axis]);
  const posterior = (axis: number): number | null => (unitWeightError === null ? null : unitWeightError * prior(axis));
  const shared = (axis: number): number => Math.sqrt(Math.max(0, common[4 * axis]));
  const correlation = (a: number, b: number): number => covariance[3 * a + b] / (prior(a) * prior(b));
  return {
    xi_km: position[XI],
    eta_km: position[ETA],
    zeta_km: position[ZETA],
    sigma_xi_km: sigmaFactor * prior(XI),
    sigma_eta_km: sigmaFactor * prior(ETA),
    sigma_zeta_km: sigmaFactor * prior(ZETA),
    corr_xi_eta: correlation(XI, ETA),
    corr_xi_zeta: correlation(XI, ZETA),
    corr_eta_zeta: correlation(ETA, ZETA),
    delta_xi_km: correction[XI],
    delta_eta_km: correction[ETA],
    delta_zeta_km: correction[ZETA],
    lon_deg: lonDeg,
    lat_deg: latDeg,
    radius_km: radiusKm,
    height_km: radiusKm - MOON_RADIUS_KM,
    sigma_height_km: sigmaFactor * Math.sqrt(quadratic(covariance, unit(position))),
    height_share_measured: solved.heightShare * patchShare(crater, unit(position)),
    unit_weight_error: unitWeightError,
    degrees_of_freedom: solved.freedom,
    sigma_prior_xi_km: prior(XI),
    sigma_prior_eta_km: prior(ETA),
    sigma_prior_zeta_km: prior(ZETA),
    sigma_posterior_xi_km: posterior(XI),
    sigma_posterior_eta_km: posterior(ETA),
    sigma_posterior_zeta_km: posterior(ZETA),
    sigma_common_xi_km: shared(XI),
    sigma_common_eta_km: shared(ETA),
    sigma_common_zeta_km: shared(ZETA),
  };
}

/** The share of the variance that control left a crater's relief which the measurements took away. */
function heightShareMeasured({ linearised, marginals, estimate }: JointSolution, crater: number): number {
  const { control } = linearised.adjustment;
  if (!control?.held[crater]) return 1;
  const up = unit([estimate[3 * crater], estimate[3 * crater + 1], estimate[3 * crater + 2]]);
  // A list's own level and tilt are no part of any one crater's relief.
  const left = control.reliefKm2
    ? quadratic(blockOf(marginals.craters, crater, 9), up) / control.reliefKm2
    : quadratic(blockOf(marginals.ownCraters, crater, 9), up) / control.declared.sigmaHeightKm ** 2;
  return Math.max(0, Math.min(1, 1 - left));
}

/** How many times each crater was measured, on any exposure. */
function timesMeasured({ campaign }: Outcome): Int32Array {
  const counts = new Int32Array(campaign.craters.length);
  for (const { starPlate, lunarPlate } of campaign.exposures) {
    for (const { craterIndex } of [starPlate.craters, lunarPlate.craters])
      for (let i = 0; i < craterIndex.length; i++) counts[craterIndex[i]]++;
  }
  return counts;
}

function whyUnsolved(
  { adjusted }: Outcome,
  { views, spreadDeg }: Structure,
  crater: number,
  measured: number,
  tiedOnly: boolean,
): string {
  const { adjustment, verdicts } = adjusted;
  const { byCrater, byFrame } = adjustment.measurements;
  if (measured === 0) return "not measured";
  if (views[crater] > 1)
    return spreadDeg[crater] < LEAST_SPREAD_DEG
      ? "seen at one libration only"
      : "librations too close to give a height";
  const surviving = membersOf(byCrater, crater).filter(
    (m) => verdicts.passed[m] && !verdicts.frames.has(byFrame.groupOf[m]),
  ).length;
  if (surviving > views[crater]) {
    const count = views[crater] === 0 ? "not seen" : "seen once";
    return tiedOnly ? `${count} on star-tied exposures` : `${count} on exposures that stars or control hold`;
  }
  if (views[crater] === 0) return "every measurement is rejected or left out";
  return measured === 1 ? "seen once" : "seen once, with the rest rejected or left out";
}

export function catalogueTable(outcome: Outcome): Table<typeof CATALOGUE> {
  const { independent, joint } = outcome.adjusted;
  const network = globalFit(joint);
  const measured = timesMeasured(outcome);
  const [methods, sizes] = [measuredBy(outcome.campaign), craterSizes(outcome)];
  const solutions: [name: string, Structure, (crater: number) => Solved][] = [
    [
      "independent",
      independent.structure,
      (crater) => {
        const freedom = 2 * independent.structure.views[crater] - 3;
        const unitWeightError = Math.sqrt(independent.squares[crater] / freedom); // Equation 21
        const [covariance, common] = [
          blockOf(independent.covariance, crater, 9),
          blockOf(independent.common, crater, 9),
        ];
        return {
          estimate: independent.estimate,
          covariance,
          common,
          freedom,
          unitWeightError,
          sigmaFactor: unitWeightError,
          heightShare: 1,
        };
      },
    ],
    [
      "joint",
      joint.structure,
      (crater) => {
        const covariance = blockOf(joint.marginals.craters, crater, 9);
        // Were every plate perfectly known, a crater's covariance would be the inverse of its own block.
        const common = plus(covariance, inverse(blockOf(joint.inverse.split.normals.craters.normal, crater, 9)), -1);
        return {
          estimate: joint.estimate,
          covariance,
          common,
          freedom: network.freedom,
          unitWeightError: network.unitWeightError,
          sigmaFactor: 1,
          heightShare: heightShareMeasured(joint, crater),
        };
      },
    ],
  ];
  const rows = solutions.flatMap(([solution, structure, solvedOf]) => {
    const patchShare = patchShares(outcome.adjusted.adjustment.measurements, structure.used);
    return outcome.campaign.craters.map(({ id, name, lonDeg, latDeg, diameterKm }, crater): Row => {
      const solved = structure.craterSolved[crater] === 1;
      return Object.assign(solved ? solvedColumns(outcome, crater, solvedOf(crater), patchShare) : {}, {
        id,
        name,
        solution,
        status: solved
          ? "solved"
          : whyUnsolved(outcome, structure, crater, measured[crater], solution === "independent"),
        n_exposures: structure.views[crater],
        libration_spread_deg: structure.views[crater] > 0 ? structure.spreadDeg[crater] : null,
        approximate_lon_deg: lonDeg,
        approximate_lat_deg: latDeg,
        diameter_km: diameterKm,
        measured_by: methods[crater],
        ...sizes[crater],
      });
    });
  });
  return tableOf(CATALOGUE, rows);
}
