// What the catalogue's columns are judged by, in the reduction and in the report's pages alike.

/** Views closer together than this are one libration. */
export const LEAST_SPREAD_DEG = 0.1;
/** A depth known worse than this says nothing on a Moon whose relief spans 20 km. */
export const LARGEST_DEPTH_SIGMA_KM = 100;
/** The report calls a height measured from this `height_share_measured` up. Its captions say "half". */
export const LEAST_MEASURED_SHARE = 0.5;
/** A feature is `resolved` from this many pixels across. */
export const LEAST_RESOLVED_PX = 3;
