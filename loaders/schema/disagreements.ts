import { count, flag, optional, real, text } from "./declare.js";

/** What a list is taken to be good to where nothing is declared: about the IAU gazetteer's errors in one coordinate. */
export const LISTED_PLACE_KM = 0.4;
export const LISTED_DIAMETER_SHARE = 0.05;

export const LIST_DISAGREEMENTS = {
  description:
    "One row for each place or diameter in the crater list that the measurements contradict, beyond both errors and at the " +
    "significance of the blunder tests. Either may be the wrong one. Without control, a place is tried only if the crater " +
    "was measured by its rim or its row has sigma_km.",
  columns: {
    id: text("Crater identifier"),
    name: optional(text("Its name")),
    quantity: text("place or diameter"),
    difference_km: real(
      "km",
      "Of a place, the distance between measured and listed: across the line of sight with control, else along the surface. Of a diameter, measured less listed",
    ),
    sigma_km: real("km", "Both errors together, along that difference"),
    statistic: real("", "The difference in those sigmas"),
    n_exposures: count("Exposures on which it was measured so"),
    released: flag("Whether control let go of the crater for this"),
    listed_lon_deg: real("deg", "Longitude in the list"),
    listed_lat_deg: real("deg", "Latitude in the list"),
    listed_diameter_km: optional(real("km", "Diameter in the list")),
  },
};
