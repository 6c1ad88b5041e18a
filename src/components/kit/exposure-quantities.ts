/** How a column is headed and written. Without `decimals`, a number keeps three significant digits. */
export type Quantity = readonly [label: string, unit?: string, decimals?: number];

/** The columns that tell of exposures and their measurements. */
// prettier-ignore
export const EXPOSURE_QUANTITIES: Record<string, Quantity> = {
  id: ["Id"], name: ["Name"], crater: ["Crater"], star: ["Star"], exposure: ["Exposure"], solution: ["Solution"],
  status: ["Status"], kind: ["Kind"], reason: ["Reason"], flash: ["Flash"], used: ["Used"], source: ["Source"],
  unit: ["Unit"], date: ["Date"], tie: ["Tie to the sky"], calibration: ["Calibration"], plate: ["Plate"],
  lamp: ["Lamp"], site: ["Site"], instrument: ["Instrument"], image: ["Picture"], distortion: ["Distortion"],
  site_longitude_deg: ["Longitude", "°", 2], site_latitude_deg: ["Latitude", "°", 2], site_height_m: ["Height", "m", 0],
  craters: ["Craters", "", 0], exposures: ["Exposures", "", 0], measurements: ["Measurements", "", 0],
  n_exposures: ["Exposures", "", 0], n_craters: ["Craters", "", 0], n_stars: ["Stars", "", 0],
  n_flashes: ["Flashes", "", 0], n_limb: ["Limb points", "", 0], rejected: ["Rejected", "", 0],

  time: ["Clock reading"], clock_correction_s: ["Clock correction", "s", 4], signal_delay_s: ["Signal delay", "s", 4],
  utc: ["UTC"], ut0: ["UT0"], ut1: ["UT1"], ut2: ["UT2"], tt: ["TT"], tdb: ["TDB"], delta_t_s: ["ΔT = TT − UT1", "s", 4],
  pole_x_arcsec: ["Pole x", "″", 4], pole_y_arcsec: ["Pole y", "″", 4], clock_error_s: ["Clock error", "s", 2],
  from_middle_s: ["From mid-exposure", "s", 2],
  motion_x_arcsec: ["Moon’s motion in X", "″", 3], motion_y_arcsec: ["Moon’s motion in Y", "″", 3],

  mag: ["Magnitude", "", 1], list_ra_deg: ["Right ascension in the list", "°", 7],
  list_dec_deg: ["Declination in the list", "°", 7], apparent_ra_deg: ["Apparent right ascension", "°", 7],
  apparent_dec_deg: ["Apparent declination", "°", 7], refraction_arcsec: ["Refraction", "″", 3],
  fk4_equinox_correction_s: ["FK4 equinox correction", "s", 4], temperature_c: ["Air temperature", "°C", 1],
  pressure_hpa: ["Air pressure", "hPa", 1], zenith_distance_deg: ["Zenith distance", "°", 2],
  moon_ra_deg: ["Right ascension of the Moon", "°", 7], moon_dec_deg: ["Declination of the Moon", "°", 7],
  moon_distance_km: ["Distance", "km", 3], libration_lon_deg: ["Libration in longitude", "°", 2],
  libration_lat_deg: ["Libration in latitude", "°", 2], phase_angle_deg: ["Phase angle", "°", 1],
  moon_x_arcsec: ["X of the Moon’s centre", "″", 3], moon_y_arcsec: ["Y of the Moon’s centre", "″", 3],
  libration_spread_deg: ["Libration spread", "°", 2], gap_deg: ["Distance to the nearest exposure", "°", 1],
  sun_altitude_deg: ["Sun’s altitude at the crater", "°", 1], moon_altitude_deg: ["Moon’s altitude", "°", 0],
  rank: ["Rank", "", 0], gain_percent: ["Gain", "%", 2], median_sigma_height_m: ["Median error of height", "m"],

  iteration: ["Round", "", 0], centre_ra_deg: ["Centre α₀", "°", 7], centre_dec_deg: ["Centre δ₀", "°", 7],
  phi_deg: ["Turn φ", "°", 6], a_arcsec_mm: ["a", "″/mm", 5], b_arcsec_mm: ["b", "″/mm", 5], c_arcsec: ["c", "″", 4],
  d_arcsec_mm: ["d", "″/mm", 5], e_arcsec_mm: ["e", "″/mm", 5], f_arcsec: ["f", "″", 4],
  scale_arcsec_mm: ["Scale", "″/mm", 4], rotation_deg: ["Rotation", "°", 3], mirrored: ["Mirrored"],
  rms_arcsec: ["Rms residual", "″", 3], crater_rms_arcsec: ["Rms residual of craters", "″", 3],
  scale_arcsec_px: ["Scale", "″/px", 3], crater_rms_px: ["Scatter", "px", 2], distortion_largest_px: ["Largest shift", "px", 2],
  distortion_largest_mm: ["Largest shift", "mm", 4], x_px: ["Measured x", "px", 2], y_px: ["Measured y", "px", 2],
  a_arcsec_px: ["a", "″/px", 6], b_arcsec_px: ["b", "″/px", 6], d_arcsec_px: ["d", "″/px", 6], e_arcsec_px: ["e", "″/px", 6],
  time_sigma_s: ["Declared error of the time", "s"], time_offset_s: ["Correction from the solution", "s"],
  sigma_time_offset_s: ["Its standard error", "s"], neighbour_sigma_km: ["Error shared by neighbours", "km"],
  neighbour_reach_km: ["Its reach", "km", 0], outward_km: ["Outward displacement", "km", 2],
  x_mm: ["Measured x", "mm", 4], y_mm: ["Measured y", "mm", 4],
  standard_x_arcsec: ["Standard X", "″", 3], standard_y_arcsec: ["Standard Y", "″", 3],
  computed_x_arcsec: ["Computed X", "″", 3], computed_y_arcsec: ["Computed Y", "″", 3],
  residual_x_arcsec: ["Residual in X", "″", 3], residual_y_arcsec: ["Residual in Y", "″", 3],
  statistic: ["Statistic", "σ", 1], redundancy: ["Redundancy", "", 1], coordinate: ["Coordinate"],
  observed_arcsec: ["Observed", "″", 3], residual_arcsec: ["Residual V", "″", 3],
  by_xi: ["∂/∂ξ", "″/km", 4], by_eta: ["∂/∂η", "″/km", 4], by_zeta: ["∂/∂ζ", "″/km", 4],
  weight_x: ["G, column X", "arcsec⁻²", 2], weight_y: ["G, column Y", "arcsec⁻²", 2],
};
