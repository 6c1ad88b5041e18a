// The numbers in the report's prose. They are taken from the very tables that are written as Parquet, while the site is
// built, so that the text is whole before DuckDB has loaded.
import { greatest, max, median, min } from "d3";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { provenanceOf } from "../publish/manifest.js";
import type { ReducedCampaign } from "../publish/reduced-campaign.js";
import type { Tables } from "../schema/index.js";
import { rowsOf } from "../schema/table.js";
import { abstractFacts } from "./abstract.js";
import { cautionFacts } from "./caution-facts.js";
import { commandFacts } from "./commands.js";
import type { Features } from "./features.js";
import { type Facts, markup } from "./html.js";
import { signatureFacts } from "./signature.js";
import { warningFacts } from "./warnings.js";
import { counted, date, decimalsFor, fixed, length, percent } from "./wording.js";

const BANNER = markup`<p class="simulated" role="note"><strong>Simulated data.</strong> These measurements were made by a program, not at a telescope.</p>`;
const SOURCES: Record<string, string> = {
  stars: "the reference stars",
  marks: "the light marks",
  calibration: "the calibration plates",
  moon: "the displacement of the whole Moon by seeing and timing",
  craters: "the measurement of the craters",
  control: "the control, that is, the crater list taken as known",
  lighting: "the bias that the lighting gives fitted rims",
  neighbours: "the errors that neighbouring craters share",
  distortion: "the distortion of the optics",
  clock: "the clock",
  site: "the place of the site",
};

function campaignFacts({ summary: table }: Tables): Facts {
  const [summary] = rowsOf(table);
  const [first, last] = [summary.first_date, summary.last_date].map(date);
  const angle = (degrees: number, letters: string): string =>
    `${fixed(Math.abs(degrees), 2)}°\u00a0${letters[+(degrees < 0)]}`;
  const angles = `${angle(summary.site_latitude_deg, "NS")}, ${angle(summary.site_longitude_deg, "EW")}`;
  const place = `${angles}, ${fixed(summary.site_height_m)}\u00a0m`;
  // `selenet measure` names a site by its place.
  const name = /^[\d.]+[NS]-[\d.]+[EW]$/.test(summary.site_name) ? null : summary.site_name;
  // An instrument known only in pixels has none.
  const focalLength = summary.focal_length_mm ? [`focal length ${fixed(summary.focal_length_mm)}\u00a0mm`] : [];
  return {
    title: summary.title,
    credit: summary.credit ?? "",
    banner: summary.simulated ? BANNER : "",
    site: summary.n_sites > 1 ? counted(summary.n_sites, "site") : (name ?? angles),
    planSite: summary.n_sites > 1 ? "the site with the most exposures" : "the site",
    byline: [
      summary.n_sites > 1 ? counted(summary.n_sites, "site") : name ? `${name} (${place})` : place,
      ...(summary.n_instruments > 1 ? [counted(summary.n_instruments, "instrument")] : focalLength),
      `ephemeris ${summary.ephemeris}`,
    ].join(" · "),
    period: first === last ? `on ${first} (UT)` : `between ${first} and ${last}`,
    referenceRadius: `${fixed(MOON_RADIUS_KM, 1)}\u00a0km`,
    timeScale: summary.time_scale,
    starFrame: summary.star_frame ?? "",
    ephemeris: summary.ephemeris,
    controlPosition: length(summary.control_sigma_position_km ?? undefined),
    controlHeight: length(summary.control_sigma_height_km ?? undefined),
    clockSigma: `${summary.sigma_clock_s}\u00a0s`,
    siteSigma: length((summary.sigma_site_m ?? 0) / 1000),
    clockCost: length(summary.clock_km_per_s ?? undefined),
    neighbourSigma: length(summary.neighbour_sigma_km ?? undefined),
    neighbourReach: length(summary.neighbour_reach_km ?? undefined),
    exposures: counted(summary.n_exposures_used, "exposure"),
    exposureCount: fixed(summary.n_exposures_used),
    craters: counted(summary.n_solved_joint, "crater"),
    craterCount: fixed(summary.n_solved_joint),
    listedCraters: counted(summary.n_craters, "crater"),
    measurements: counted(summary.n_measurements_used, "measurement"),
    rejections: counted(summary.n_rejections, "item"),
    significance: `one in ${fixed(1 / summary.significance)}`,
    criticalStatistic: fixed(summary.critical_statistic, 1),
    chiSquare: fixed(summary.chi_square, 1),
    degreesOfFreedom: fixed(summary.degrees_of_freedom),
    unitWeightError: fixed(summary.unit_weight_error, 3),
  };
}

function accuracyFacts(tables: Tables): Facts {
  const solved = rowsOf(tables.catalogue).filter(({ solution, status }) => solution === "joint" && status === "solved");
  const common = solved.map((row) => ((row.sigma_common_xi_km ?? NaN) / (row.sigma_prior_xi_km ?? NaN)) ** 2);
  const commonInZeta = solved.map((row) => ((row.sigma_common_zeta_km ?? NaN) / (row.sigma_prior_zeta_km ?? NaN)) ** 2);
  const heightBudget = rowsOf(tables.error_budget).filter(({ axis }) => axis === "height");
  const chief = greatest(heightBudget, ({ share }) => share);
  return {
    sigmaXi: length(median(solved, (row) => row.sigma_xi_km)),
    sigmaEta: length(median(solved, (row) => row.sigma_eta_km)),
    sigmaZeta: length(median(solved, (row) => row.sigma_zeta_km)),
    sigmaHeight: length(median(solved, (row) => row.sigma_height_km)),
    commonInXi: percent(median(common)),
    commonInZeta: percent(median(commonInZeta)),
    chiefSource: chief ? (SOURCES[chief.source] ?? chief.source) : "",
    chiefShare: percent(chief?.share),
  };
}

function librationFacts(tables: Tables): Facts {
  const used = rowsOf(tables.exposures).filter(({ kind, status }) => kind !== "calibration" && status === "used");
  const span = (values: (number | null)[]): string => {
    const known = values.filter((value) => value !== null);
    return `${fixed(min(known), 1)}° to ${fixed(max(known), 1)}°`;
  };
  return {
    librationLonSpan: span(used.map((row) => row.libration_lon_deg)),
    librationLatSpan: span(used.map((row) => row.libration_lat_deg)),
  };
}

function figureFacts(tables: Tables): Facts {
  const sphere = rowsOf(tables.figure).filter(({ model }) => model === "sphere");
  const estimate = (name: string): string => {
    const row = sphere.find(({ parameter }) => parameter === name);
    if (!row) return "";
    const decimals = decimalsFor(row.sigma_region, 2);
    const doubt = row.determined ? "" : " (not determined)";
    return `${fixed(row.value, decimals)}\u00a0±\u00a0${fixed(row.sigma_region, decimals)}\u00a0km${doubt}`;
  };
  return {
    earthwardRadius: estimate("earthward_radius"),
    offsetXi: estimate("offset_xi"),
    offsetEta: estimate("offset_eta"),
    sphereRms: length(sphere[0]?.rms_km),
  };
}

export function factsOf(result: ReducedCampaign, features: Features): Facts {
  const { tables } = result.reduction;
  const numbers = {
    ...campaignFacts(tables),
    ...accuracyFacts(tables),
    ...librationFacts(tables),
    ...figureFacts(tables),
    ...cautionFacts(tables),
  };
  return {
    ...numbers,
    ...abstractFacts(tables, numbers, features),
    ...warningFacts(result, features),
    ...signatureFacts(provenanceOf(result)),
    ...commandFacts(result.campaign.settings),
  };
}
