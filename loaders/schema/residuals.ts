import { flag, optional, real, single, text } from "./declare.js";

export const RESIDUALS = {
  description:
    "One row for each measurement of a solved crater and each solution, rejected ones too: filter on `used`. " +
    "With A the partials, G the weights and v the residuals in arcseconds, (A'GA)^-1 A'Gv over any set of a crater's " +
    "independent rows is the step from its catalogue position to the solution (20) of that set.",
  columns: {
    exposure: text("Exposure identifier"),
    id: text("Crater identifier"),
    solution: text("independent or joint"),
    used: flag("Whether it entered the solution"),
    x_mm: single("mm", "Measured x"),
    y_mm: single("mm", "Measured y"),
    standard_x_arcsec: single("arcsec", "Observed standard coordinate X, without the distortion"),
    standard_y_arcsec: single("arcsec", "Observed standard coordinate Y, likewise"),
    residual_x_arcsec: single("arcsec", "Observed minus computed X; for joint, after the plate's corrections"),
    residual_y_arcsec: single("arcsec", "Observed minus computed Y"),
    residual_x_m: single("m", "The residual in X at the Moon's distance"),
    residual_y_m: single("m", "The residual in Y at the Moon's distance"),
    standardised_x: single("", "The residual in X over its own a-priori standard error; 0 where nothing checks it"),
    standardised_y: single("", "The same in Y"),
    statistic: single("", "Standardised length of the residual, in sigmas"),
    redundancy: single("", "Mean redundancy number of the two coordinates, 0 to 1; 1 for a measurement not used"),
    sun_altitude_deg: single("deg", "The Sun's altitude at the crater"),
    dx_dxi: single("arcsec/km", "Partial derivative of X by xi (A in equation 19)"),
    dx_deta: single("arcsec/km", "Partial derivative of X by eta"),
    dx_dzeta: single("arcsec/km", "Partial derivative of X by zeta"),
    dy_dxi: single("arcsec/km", "Partial derivative of Y by xi"),
    dy_deta: single("arcsec/km", "Partial derivative of Y by eta"),
    dy_dzeta: single("arcsec/km", "Partial derivative of Y by zeta"),
    weight_xx: single("arcsec**-2", "Weight matrix (G in equation 20); for joint, that of the measurement alone"),
    weight_xy: single("arcsec**-2", "Its off-diagonal element"),
    weight_yy: single("arcsec**-2", "Its second diagonal element"),
    x_px: optional(single("pix", "Measured x in pixels, where the plate has them")),
    y_px: optional(single("pix", "Measured y in pixels")),
    residual_x_px: optional(single("pix", "The residual along the plate's own x axis")),
    residual_y_px: optional(single("pix", "The residual along its y axis")),
  },
};

const POINT = {
  used: flag("Whether it entered the fit"),
  x_mm: real("mm", "Measured x"),
  y_mm: real("mm", "Measured y"),
  standard_x_arcsec: real("arcsec", "Observed standard coordinate X"),
  standard_y_arcsec: real("arcsec", "Observed standard coordinate Y"),
  residual_x_arcsec: real("arcsec", "Observed minus computed X"),
  residual_y_arcsec: real("arcsec", "Observed minus computed Y"),
  statistic: real("", "Standardised length of the residual, in sigmas"),
  redundancy: real("", "Redundancy number, 0 to 1; 1 for a point not used"),
};

const IN_PIXELS = {
  x_px: optional(real("pix", "Measured x in pixels, where the plate has them")),
  y_px: optional(real("pix", "Measured y in pixels")),
  residual_x_px: optional(real("pix", "The residual along the plate's own x axis")),
  residual_y_px: optional(real("pix", "The residual along its y axis")),
};

export const STAR_RESIDUALS = {
  description: "One row for each star measured on a plate that could be solved.",
  columns: {
    exposure: text("Exposure identifier"),
    plate: text("star or lunar"),
    id: text("Star identifier"),
    ...POINT,
    mag: optional(real("mag", "Magnitude, as the star list gives it")),
    list_ra_deg: real("deg", "Right ascension as the star list gives it"),
    list_dec_deg: real("deg", "Declination as the star list gives it"),
    apparent_ra_deg: real("deg", "Apparent airless right ascension, true equator and equinox"),
    apparent_dec_deg: real("deg", "Apparent airless declination"),
    refraction_arcsec: real("arcsec", "Refraction towards the zenith"),
    ...IN_PIXELS,
  },
};

export const MARK_RESIDUALS = {
  description:
    "One row for each light mark. Residuals are those of equations 5 and 7; a calibration defines its marks (equations 3, 4), so theirs are zero.",
  columns: {
    exposure: text("Exposure identifier"),
    plate: text("star or lunar"),
    id: text("Lamp identifier"),
    flash: optional(text("The flash that printed it on a moving lunar plate")),
    ...POINT,
    x_px: IN_PIXELS.x_px,
    y_px: IN_PIXELS.y_px,
  },
};

export const LIMB_RESIDUALS = {
  description: "One row for each limb point. Its residual is its distance from the fitted circle.",
  columns: { exposure: text("Exposure identifier"), id: text("Point identifier"), ...POINT, ...IN_PIXELS },
};

export const REJECTIONS = {
  description: "One row for each rejected or excluded item. A rejected exposure is one row.",
  columns: {
    exposure: text("Exposure identifier; empty for control"),
    kind: text("star, mark, flash, crater, limb, exposure, or control for a crater's listed place and height"),
    id: text("The item's identifier; empty for an exposure"),
    flash: optional(text("The flash, for a flash or one of its marks")),
    statistic: optional(real("", "Standardised length of its residual, in sigmas; null where no test decided")),
    reason: text("Why, in plain words"),
    clock_error_s: optional(
      real("s", "Seconds to add to the clock reading to explain a displacement along the Moon's motion"),
    ),
  },
};
