import { errorBudget } from "../adjust/budget.js";
import { type Component, globalFit } from "../adjust/components.js";
import { clockKmPerS } from "../adjust/trial.js";
import { basisOf, basisStatement, isFromCentreOfMass } from "../campaign/basis.js";
import { median, sum } from "../maths/averages.js";
import { chiSquareTail } from "../maths/chi-square.js";
import { inner } from "../maths/small.js";
import type { Problem } from "../problems.js";
import { formatDate } from "../time/instant.js";
import { SCHEMA, type Tables } from "../schema/index.js";
import { tableOf } from "../schema/table.js";
import { fittedErrorCount, globalVerdict } from "./global-test.js";
import type { Outcome } from "./outcome.js";

/** Whether stars tie an exposure that was used; or any at all, where none was. */
function isTied({ adjusted: { adjustment, joint } }: Outcome): boolean {
  const { frameSolved } = joint.structure;
  const noneUsed = !frameSolved.includes(1);
  return adjustment.constraints.some((constraint, frame) => constraint && (noneUsed || frameSolved[frame]));
}

export function summaryTable(outcome: Outcome, rejections: number): Tables["summary"] {
  const { campaign, ephemeris, policy } = outcome;
  const { joint, independent, neighbours } = outcome.adjusted;
  const { settings, exposures } = campaign;
  const { chiSquare, freedom, unitWeightError } = globalFit(joint);
  const tail = freedom > 0 ? chiSquareTail(chiSquare, freedom) : null;
  const days = exposures.map(({ clock }) => clock.mjd).sort((a, b) => a - b);
  const calibrations = exposures.filter(({ kind }) => kind === "calibration").length;
  const count = (flags: Uint8Array): number => inner(flags, flags);
  const shared = [...neighbours.values()];
  const basis = basisOf(campaign, isTied(outcome));
  const [used, fitted] = [count(joint.structure.used), fittedErrorCount(outcome)];
  const row = {
    title: settings.title,
    simulated: settings.simulated,
    credit: settings.credit,
    site_name: settings.site.name,
    site_longitude_deg: settings.site.longitudeDeg,
    site_latitude_deg: settings.site.latitudeDeg,
    site_height_m: settings.site.heightM,
    focal_length_mm: settings.instrument.focalLengthMm,
    time_scale: settings.time.scale,
    star_frame: campaign.stars.values().next().value?.frame,
    ephemeris: ephemeris.name,
    control_sigma_position_km: settings.control?.sigmaPositionKm,
    control_sigma_height_km: settings.control?.sigmaHeightKm,
    first_date: formatDate(days[0]),
    last_date: formatDate(days[days.length - 1]),
    n_exposures: exposures.length - calibrations,
    n_exposures_used: count(joint.structure.frameSolved),
    n_calibrations: calibrations,
    n_craters: campaign.craters.length,
    n_solved_independent: count(independent.structure.craterSolved),
    n_solved_joint: count(joint.structure.craterSolved),
    n_measurements: sum(
      exposures.map(({ starPlate, lunarPlate }) => starPlate.craters.xMm.length + lunarPlate.craters.xMm.length),
    ),
    n_measurements_used: used,
    n_rejections: rejections,
    blunder_detection: settings.blunders.detect,
    significance: settings.blunders.significance,
    critical_statistic: policy.critical(2),
    chi_square: tail === null ? null : chiSquare,
    degrees_of_freedom: tail === null ? null : freedom,
    unit_weight_error: unitWeightError,
    chi_square_p_value: tail,
    global_test: tail === null ? null : globalVerdict(tail, unitWeightError ?? 1, fitted / used),
    n_sites: settings.sites?.size ?? 1,
    n_instruments: settings.instruments?.size ?? 1,
    control_heights: settings.control && (settings.control.heights ?? "listed"),
    sigma_clock_s: settings.sigma.clockS,
    sigma_site_m: settings.sigma.siteM,
    clock_km_per_s: clockKmPerS(joint),
    neighbour_sigma_km: shared.length > 0 ? median(shared.map(({ sigmaKm }) => sigmaKm)) : null,
    neighbour_reach_km: shared.length > 0 ? median(shared.map(({ reachKm }) => reachKm)) : null,
    n_errors_from_residuals: fitted,
    methods: basis.methods.join(" "),
    origin: isFromCentreOfMass(basis) ? "centre of mass" : basis.control && "crater list",
    basis: basisStatement(basis),
  };
  return tableOf(SCHEMA.summary, [row]);
}

export function componentsTable(
  components: readonly Component[],
  summary: Tables["summary"],
): Tables["variance_components"] {
  const [fitted, used] = [summary.columns.n_errors_from_residuals[0], summary.columns.n_measurements_used[0]];
  const rows = components.map(({ source, unit, declared, squares, redundancy }) => {
    const ratio = redundancy < 1 ? null : Math.sqrt(squares / redundancy);
    const estimates =
      ratio === null
        ? {}
        : { estimated_sigma: ratio * declared, ratio, sigma_ratio: ratio / Math.sqrt(2 * redundancy) };
    const share_from_residuals = source === "craters" && fitted > 0 ? fitted / used : 0;
    return {
      source,
      unit,
      declared_sigma: declared,
      redundancy: Math.max(0, redundancy),
      ...estimates,
      share_from_residuals,
    };
  });
  return tableOf(SCHEMA.variance_components, rows);
}

export function budgetTable({ adjusted }: Outcome): Tables["error_budget"] {
  return tableOf(
    SCHEMA.error_budget,
    errorBudget(adjusted.joint).map(({ source, axis, share, sigmaKm }) => ({
      source,
      axis,
      share,
      sigma_m: 1000 * sigmaKm,
    })),
  );
}

export function noticesTable(problems: readonly Problem[]): Tables["notices"] {
  return tableOf(
    SCHEMA.notices,
    problems.map(({ severity, topic, message, source }) => ({
      severity,
      topic,
      message,
      file: source?.file,
      line: source?.line,
    })),
  );
}
