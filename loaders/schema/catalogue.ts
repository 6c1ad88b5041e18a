import { PAPER_SIGMAS } from "./caveats.js";
import { count, flag, optional, real, text } from "./declare.js";

const km = (description: string): ReturnType<typeof optional<"double">> => optional(real("km", description));

export const CATALOGUE = {
  description: `One row for each crater and solution. An unsolved crater has null coordinates. ${PAPER_SIGMAS}`,
  columns: {
    id: text("Crater identifier"),
    name: optional(text("Crater name")),
    solution: text("independent (the paper's) or joint"),
    status: text("solved, or why not"),
    n_exposures: count("Exposures used in this solution"),
    xi_km: km("xi: east, on the Moon's principal axes, from the origin that the catalogue's basis states"),
    eta_km: km("eta: north, on the principal axes"),
    zeta_km: km("zeta: towards Earth, on the principal axes"),
    sigma_xi_km: km(
      "Standard error of xi: a priori for joint; for independent, a posteriori (equation 21), which leaves out errors that the exposures share",
    ),
    sigma_eta_km: km("Standard error of eta, likewise"),
    sigma_zeta_km: km("Standard error of zeta, likewise"),
    corr_xi_eta: optional(real("", "Correlation of xi and eta")),
    corr_xi_zeta: optional(real("", "Correlation of xi and zeta")),
    corr_eta_zeta: optional(real("", "Correlation of eta and zeta")),
    delta_xi_km: km("Correction to the approximate xi (equation 22)"),
    delta_eta_km: km("Correction to the approximate eta"),
    delta_zeta_km: km("Correction to the approximate zeta"),
    lon_deg: optional(real("deg", "Longitude, mean-Earth frame, east positive")),
    lat_deg: optional(real("deg", "Latitude, mean-Earth frame")),
    radius_km: km("Distance from the origin"),
    height_km: km("Height above the sphere of 1737.4 km"),
    sigma_height_km: km("Standard error of the height, of the same kind as sigma_xi_km"),
    unit_weight_error: optional(
      real("", "A-posteriori over a-priori sigma: the crater's own for independent, the network's for joint"),
    ),
    degrees_of_freedom: optional(count("Degrees of freedom of unit_weight_error: 2m - 3 for independent")),
    sigma_prior_xi_km: km(
      "A-priori standard error of xi, from the declared sigmas, or those taken from the residuals where neighbours share errors",
    ),
    sigma_prior_eta_km: km("A-priori standard error of eta"),
    sigma_prior_zeta_km: km("A-priori standard error of zeta"),
    sigma_posterior_xi_km: km("A-posteriori standard error of xi: the a-priori one times unit_weight_error"),
    sigma_posterior_eta_km: km("A-posteriori standard error of eta"),
    sigma_posterior_zeta_km: km("A-posteriori standard error of zeta"),
    sigma_common_xi_km: km(
      "Part of the a-priori error of xi that comes from the plates and is shared with other craters",
    ),
    sigma_common_eta_km: km("Shared part of the a-priori error of eta"),
    sigma_common_zeta_km: km("Shared part of the a-priori error of zeta"),
    libration_spread_deg: optional(real("deg", "Root mean square angle of the views used from their mean")),
    approximate_lon_deg: real("deg", "Starting longitude, mean-Earth frame"),
    approximate_lat_deg: real("deg", "Starting latitude, mean-Earth frame"),
    diameter_km: km("Diameter, as the crater list gives it"),
    height_share_measured: optional(
      real(
        "",
        "How much of the height the measurements gave, less what control gave and what a matched patch copies from the terrain model: 0 to 1. With control, it takes the listed place as known",
      ),
    ),
    measured_by: text(
      "terrain (the ground at the listed place, by matching a terrain model), rim (the centre of the rim's crest), table (the campaign's own measurements) or mixed",
    ),
    resolved: optional(
      flag(
        "Whether the feature is 3 pixels across or more on some picture; if not, or if it has no diameter, only the ground around it was matched. Null if it was measured on no picture",
      ),
    ),
    measured_diameter_km: km("Diameter of the rim's crest, from the pictures; null unless measured by its rim"),
    sigma_diameter_km: km("Standard error of the measured diameter"),
  },
};
