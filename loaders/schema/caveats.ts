// Words that the tables, the terminal, the exports and the report share.

export const NO_GLOBAL_TEST = "not applicable, since the errors are taken from the residuals";

/** Wherever the paper's solution stands beside the joint one. */
export const PAPER_SIGMAS =
  "The paper's (independent) sigmas are scaled by each crater's own residuals, so they leave out the errors that its " +
  "exposures share, such as those of the clock, the site, a calibration and the lens. They can be several times too " +
  "small: quote the joint solution's.";
