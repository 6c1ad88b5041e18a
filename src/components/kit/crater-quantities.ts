import type { Quantity } from "./exposure-quantities.js";

/** The columns that tell of craters and their errors. */
// prettier-ignore
export const CRATER_QUANTITIES: Record<string, Quantity> = {
  xi_km: ["ξ", "km", 3], eta_km: ["η", "km", 3], zeta_km: ["ζ", "km", 3],
  xi0_km: ["Approximate ξ₀", "km", 3], eta0_km: ["Approximate η₀", "km", 3], zeta0_km: ["Approximate ζ₀", "km", 3],
  delta_xi_km: ["Correction Δξ", "km", 3], delta_eta_km: ["Correction Δη", "km", 3],
  delta_zeta_km: ["Correction Δζ", "km", 3], correction_m: ["Length of the correction", "m"],
  sigma_xi_m: ["Error of ξ", "m"], sigma_eta_m: ["Error of η", "m"], sigma_zeta_m: ["Error of ζ", "m"], sigma_height_m: ["Error of height", "m"],
  lon_deg: ["Longitude", "°", 4], lat_deg: ["Latitude", "°", 4], height_km: ["Height", "km", 3],
  height_share_measured: ["Share measured", "", 2], unit_weight_error: ["Unit-weight error", "", 2],
  measured_by: ["Measured by"], resolved: ["Resolved"], diameter_km: ["Listed diameter", "km", 2],
  measured_diameter_km: ["Measured diameter", "km", 2], sigma_diameter_km: ["Its error", "km", 2],
  shift_xi_m: ["Shift in ξ", "m", 2], shift_eta_m: ["Shift in η", "m", 2], shift_zeta_m: ["Shift in ζ", "m", 2],
  shift_height_m: ["Shift in height", "m", 2], largest_shift_m: ["Largest shift of any crater", "m", 3],
  rms_shift_xi_m: ["Rms shift in ξ", "m", 2], rms_shift_eta_m: ["Rms shift in η", "m", 2],
  rms_shift_zeta_m: ["Rms shift in ζ", "m", 2], median_sigma_xi_m: ["Median error of ξ", "m"],
  median_sigma_eta_m: ["Median error of η", "m"], median_sigma_zeta_m: ["Median error of ζ", "m"],

  declared_sigma: ["Declared σ"], estimated_sigma: ["Estimated σ"], ratio: ["Ratio", "", 3],
  share_from_residuals: ["Share of errors from the residuals", "", 2],
  sigma_ratio: ["σ of the ratio", "", 3], reference_height_km: ["Height in the reference", "km", 3],
  residual_height_km: ["Height difference after the fit", "km", 3],
  rms_difference_m: ["Rms in height, before the fit", "m", 2], rms_residual_m: ["Rms in height, after the fit", "m", 2],
  rms_level_m: ["Horizontal rms, after the fit", "m", 2], matched: ["Matched against the terrain", "", 0],
  heights: ["Heights"],
  residual_level_km: ["Horizontal difference after the fit", "km", 3],
};
