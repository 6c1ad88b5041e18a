export { distributionChart } from "./distribution.js";
export { offsetChart } from "./offsets.js";
export { discTrend, exposureTrends, sunTrend } from "./trends.js";
export { neighbourChart } from "./neighbours.js";
export { suspectTable } from "./suspects.js";
export { countNote, filterNote } from "./filters.js";
