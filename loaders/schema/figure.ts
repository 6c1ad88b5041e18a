import { count, flag, optional, real, text } from "./declare.js";

const ESTIMATE = {
  parameter: text("Name of the parameter"),
  description: text("What it is"),
  unit: text("Unit of the value and its errors"),
  value: real("", "The estimate"),
  sigma: real(
    "",
    "Its standard error: that of the measurements together with the scatter about the model; widened where neighbouring craters' residuals are alike",
  ),
  sigma_measurement: real("", "The part that comes from the measurements, with the craters' full correlation"),
  max_correlation: real("", "Its largest correlation, in size, with another parameter of the fit"),
  correlated_with: optional(text("That other parameter")),
  determined: flag("False where the craters' coverage cannot separate it from the other parameters"),
  n_craters: count("Craters in the fit"),
  rms_km: real("km", "Rms of what the fit leaves"),
};

export const FIGURE = {
  description:
    "One row for each parameter of a shape fitted to the joint solution's radii. Empty with too few craters.",
  columns: {
    model: text("sphere, ellipsoid or harmonics"),
    ...ESTIMATE,
    sigma: real(
      "",
      "Its standard error as a figure of the whole Moon: sigma_region together with the broad relief, which a partial view mistakes for shape",
    ),
    sigma_region: real(
      "",
      "Its standard error as a description of the ground that the craters cover: the measurements together with the scatter about the model",
    ),
  },
};

export const COMPARISONS = {
  description:
    "One row for each parameter of a comparison of the joint solution with a reference that the campaign names.",
  columns: {
    reference: text("The reference's name"),
    kind: text("catalogue, lola, or terrain for the shipped terrain"),
    ...ESTIMATE,
  },
};

export const COMPARISON_DIFFERENCES = {
  description: "One row for each crater and reference: the joint solution minus the reference.",
  columns: {
    reference: text("The reference's name"),
    id: text("Crater identifier"),
    reference_height_km: optional(real("km", "The reference's height above 1737.4 km; null if it has none")),
    height_difference_km: optional(real("km", "Our height minus the reference's, before any fit")),
    residual_east_km: optional(
      real("km", "Eastward difference left by the seven-parameter fit; null for an elevation grid"),
    ),
    residual_north_km: optional(real("km", "Northward difference left by the fit")),
    residual_height_km: optional(real("km", "Height difference left by the fit")),
    used: flag("False for a crater left out of the fit as more than five sigmas from it"),
  },
};
