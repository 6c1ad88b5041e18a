import { count, optional, real, text } from "./declare.js";

export const REACHABLE = {
  description:
    "Moments when the Moon could be photographed: a sample of the campaign's years at its chief site, and those of plan and plan_nights.",
  columns: {
    tt_mjd: real("d", "Modified Julian Date in TT"),
    libration_lon_deg: real("deg", "Topocentric libration in longitude"),
    libration_lat_deg: real("deg", "Topocentric libration in latitude"),
  },
};

const MOMENT = {
  utc: text("The moment, ISO 8601"),
  tt_mjd: real("d", "Modified Julian Date in TT"),
  libration_lon_deg: real("deg", "Topocentric libration in longitude"),
  libration_lat_deg: real("deg", "Topocentric libration in latitude"),
  moon_altitude_deg: real("deg", "The Moon's altitude"),
  sun_altitude_deg: real("deg", "The Sun's altitude at the site"),
  phase_angle_deg: real("deg", "Angle between Sun and observer at the Moon: 0 at full, negative while waxing"),
  n_craters: count("Craters lit and in view"),
  n_stars: count("Reference stars in the field; 0 in a plan for exposures without stars"),
  gain_percent: real("%", "How much this exposure lowers the craters' expected height errors"),
  median_sigma_height_km: real("km", "Expected median height error once it is taken"),
  site: text("From where"),
};

export const PLAN = {
  description:
    "Moments to observe, best first. Each is ranked on the assumption that those before it were taken. " +
    "A report's are in the year from the first_day of plan_limits.",
  columns: { rank: count("Place in the plan, from 1"), ...MOMENT },
};

export const PLAN_NIGHTS = {
  description:
    "One row for each site and coming night on which the Moon can be photographed: the best of its even hours of UTC. " +
    "Each is judged as the only exposure to be added to the campaign.",
  columns: MOMENT,
};

export const PLAN_LIMITS = {
  description: "One row: the days and the limits within which plan and plan_nights were sought.",
  columns: {
    first_day: text("The first UTC day. It depends only on the campaign and the release"),
    last_day: text("The last UTC day of plan_nights"),
    min_moon_altitude_deg: real("deg", "The Moon's least altitude"),
    max_sun_altitude_deg: real("deg", "The Sun's greatest altitude"),
    max_phase_angle_deg: real("deg", "The greatest phase angle, either side of full"),
    min_stars: count("The fewest stars in the field; 0 where exposures are planned without stars"),
    median_sigma_height_km: optional(
      real("km", "The median height error that the forecast starts from, before any planned exposure"),
    ),
  },
};
