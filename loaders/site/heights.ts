/** The report calls a height measured from this `height_share_measured` up. Its captions say "half". */
export const LEAST_MEASURED_SHARE = 0.5;
