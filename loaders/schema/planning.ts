import { count, real, text } from "./declare.js";

export const REACHABLE = {
  description: "Moments, sampled over the campaign's years, when the site could have photographed the Moon.",
  columns: {
    tt_mjd: real("d", "Modified Julian Date in TT"),
    libration_lon_deg: real("deg", "Topocentric libration in longitude"),
    libration_lat_deg: real("deg", "Topocentric libration in latitude"),
  },
};

export const PLAN = {
  description: "Moments to observe, best first. Each is ranked on the assumption that those before it were taken.",
  columns: {
    rank: count("Place in the plan, from 1"),
    utc: text("The moment, ISO 8601"),
    tt_mjd: real("d", "Modified Julian Date in TT"),
    libration_lon_deg: real("deg", "Topocentric libration in longitude"),
    libration_lat_deg: real("deg", "Topocentric libration in latitude"),
    moon_altitude_deg: real("deg", "The Moon's altitude"),
    sun_altitude_deg: real("deg", "The Sun's altitude at the site"),
    phase_angle_deg: real("deg", "Angle between Sun and observer at the Moon: 0 at full, negative while waxing"),
    n_craters: count("Craters lit and in view"),
    n_stars: count("Reference stars in the field"),
    gain_percent: real("%", "How much this exposure lowers the craters' expected height errors"),
    median_sigma_height_km: real("km", "Expected median height error once it is taken"),
    site: text("From where"),
  },
};
