import { flag, optional, real, text } from "./declare.js";

export const SUSPECTS = {
  description:
    "One row for each mistake that was tried which many measurements would share. Nothing is corrected: the catalogue rests on the values given.",
  columns: {
    suspect: text(
      "clock, whole_hours, whole_days, day_month, site_east, site_north, site_height, star_epoch, distortion, centre_x, centre_y, west_positive or sigma_unit",
    ),
    exposures: text("Ids of the exposures that it was tried on, separated by spaces; empty for all"),
    estimate: optional(
      real("", "What to add to the value given; null if the data cannot tell, or the mistake has no size"),
    ),
    sigma: optional(real("", "Its standard error; null for a mistake of one fixed size")),
    unit: text("Unit of the two"),
    significant: flag(
      "Whether the data show this mistake, allowing for the number of trials. If so, a warning says so",
    ),
    description: text("What was tried, in words"),
    setting: text("The key or column to change"),
  },
};
