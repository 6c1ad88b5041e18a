import { NO_GLOBAL_TEST } from "./caveats.js";
import { count, flag, optional, real, text } from "./declare.js";

export const SUMMARY = {
  description: "One row that describes the campaign and its reduction.",
  columns: {
    title: text("The campaign's title"),
    simulated: flag("Whether the measurements are simulated"),
    credit: optional(text("The campaign's credit")),
    site_name: text("Observing site; the first, if there are several"),
    site_longitude_deg: real("deg", "Its longitude, east positive"),
    site_latitude_deg: real("deg", "Its latitude"),
    site_height_m: real("m", "Its height"),
    focal_length_mm: real("mm", "Declared focal length of the first instrument; 0 if it is known only in pixels"),
    time_scale: text("The scale of the campaign's clock"),
    star_frame: optional(text("Frame of the star list; null without stars")),
    ephemeris: text("The ephemeris used"),
    control_sigma_position_km: optional(
      real("km", "How well the crater list's positions are taken to be known; null without control"),
    ),
    control_sigma_height_km: optional(real("km", "The same for its heights")),
    first_date: text("Date of the first exposure"),
    last_date: text("Date of the last exposure"),
    n_exposures: count("Exposures of the Moon in the campaign, without calibrations"),
    n_exposures_used: count("Those used in the joint solution"),
    n_calibrations: count("Calibration exposures"),
    n_craters: count("Craters in the catalogue"),
    n_solved_independent: count("Craters solved by the paper's method"),
    n_solved_joint: count("Craters solved jointly"),
    n_measurements: count("Crater measurements in the campaign"),
    n_measurements_used: count("Those used in the joint solution"),
    n_rejections: count("Rows of the rejections table"),
    blunder_detection: flag("Whether blunders were searched for"),
    significance: real("", "Chance that one good measurement is rejected"),
    critical_statistic: real(
      "",
      "The statistic beyond which a two-coordinate item is rejected, if its sigma is as declared",
    ),
    chi_square: optional(real("", "Weighted sum of squares of the joint solution")),
    degrees_of_freedom: optional(count("Its degrees of freedom")),
    unit_weight_error: optional(
      real(
        "",
        "Square root of their ratio: 1 if the declared sigmas are right, and near 1 by construction as far as the errors are taken from the residuals",
      ),
    ),
    chi_square_p_value: optional(
      real(
        "",
        "Chance of a sum this large or larger if the declared sigmas are right; meaningless as far as the errors are taken from the residuals",
      ),
    ),
    global_test: optional(
      text(
        `Two-sided test at 5 %: passed, errors larger than declared, or errors smaller than declared. Where some errors are taken from the residuals it adds so, and where most are it reads "${NO_GLOBAL_TEST}"`,
      ),
    ),
    n_sites: count("Observing sites"),
    n_instruments: count("Instruments"),
    control_heights: optional(
      text("listed (each crater's own radius) or broad (only the list's overall shape); null without control"),
    ),
    sigma_clock_s: optional(real("s", "Declared error of each site's clock; null if left out")),
    sigma_site_m: optional(real("m", "Declared error of each site's place; null if left out")),
    clock_km_per_s: optional(
      real("km/s", "How far the joint catalogue's median crater moves if every clock is a second out"),
    ),
    neighbour_sigma_km: optional(
      real(
        "km",
        "Error that neighbouring craters share: the median over the exposures that show one; null if none does",
      ),
    ),
    neighbour_reach_km: optional(real("km", "Its reach, likewise")),
    n_errors_from_residuals: count(
      "Used measurements whose errors are taken from the residuals, in place of the declared sigmas",
    ),
    methods: text("How the craters were measured: one or more of table, terrain and rim, with spaces between"),
    origin: optional(
      text(
        "What the coordinates count from: centre of mass (stars alone place the network) or crater list (it is held as control); null if neither",
      ),
    ),
    basis: text("What the catalogue rests on, in words. It names the crater list and any terrain model"),
  },
};

export const VARIANCE_COMPONENTS = {
  description: "One row for each source of error: its declared size beside the size that the residuals show.",
  columns: {
    source: text("stars, marks, craters, moon_ra, moon_dec or control"),
    unit: text("Unit of the two sigmas"),
    declared_sigma: real("", "As campaign.yaml declares it; for control, the height's"),
    estimated_sigma: optional(
      real(
        "",
        "declared_sigma times ratio; null with less than one degree of freedom. No estimate where share_from_residuals is large",
      ),
    ),
    ratio: optional(
      real(
        "",
        "Estimated over declared. A measurement with a sigma of its own, or one taken from the residuals (see neighbour_sigma_km), counts against that",
      ),
    ),
    sigma_ratio: optional(real("", "Standard error of the ratio")),
    redundancy: real("", "Degrees of freedom that this source contributes"),
    share_from_residuals: real(
      "",
      "Share of its measurements whose errors are taken from the residuals. For those the ratio is near 1 by construction, and says nothing of declared_sigma",
    ),
  },
};

export const ERROR_BUDGET = {
  description:
    "One row for each source of error and coordinate: where the joint solution's a-priori variance comes from, averaged over craters that span the range of errors.",
  columns: {
    source: text("stars, marks, calibration, moon, craters, control, clock, site, distortion, neighbours or lighting"),
    axis: text("xi, eta, zeta or height"),
    share: real("", "Fraction of the variance, 0 to 1"),
    sigma_m: real("m", "What this source alone gives a crater of median error"),
  },
};

export const NOTICES = {
  description: "One row for each warning or stated assumption.",
  columns: {
    severity: text("warning or notice"),
    topic: text("The kind of problem"),
    message: text("What it is and what to do"),
    file: optional(text("The file concerned")),
    line: optional(count("The line concerned")),
  },
};
