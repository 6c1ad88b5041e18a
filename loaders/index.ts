// The library. Whatever is exported here keeps working in every later release; docs/library.md describes it.

export { inspectCampaign, type Inspection, readCampaign } from "./campaign/read.js";
export type { Campaign, Crater, Exposure, Settings, Site, Star, Weather } from "./campaign/types.js";
export { checkAgainstSky } from "./suspects/check.js";
export { InputError, type Problem } from "./problems.js";
export { loadAlmanac } from "./reference/almanac.js";
export { loadReferences } from "./figure/load-references.js";
export type { Almanac } from "./sky/ephemeris.js";

export { parseTime } from "./campaign/parse/time.js";
export { type PlateConstants, plateConstants } from "./plates/plate-constants.js";
export { type MoonEphemeris, moonEphemeris, type SkyPlace, starPlace, type Viewpoint } from "./sky/places.js";
export { type ClockScale, formatInstant, type Instant } from "./time/instant.js";
export { type Moment, momentOf, signalDelayS } from "./time/scales.js";

export type { Network } from "./adjust/network.js";
export { reduce, type ReduceOptions, type Reduction } from "./reduce.js";
export { SCHEMA, type Tables } from "./schema/index.js";
export { rowsOf, type Table } from "./schema/table.js";

export { reduceFolder } from "./publish/reduce-folder.js";
export type { ReducedCampaign } from "./publish/reduced-campaign.js";
export { writeTables } from "./publish/write-tables.js";

export type { Measurement, PictureSummary } from "./measure/summary.js";
export { measure, type MeasureOptions } from "./publish/measure-pictures.js";
