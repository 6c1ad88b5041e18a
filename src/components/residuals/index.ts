export { distributionChart } from "./distribution.js";
export { offsetChart } from "./offsets.js";
export { discTrend, exposureTrends, sunTrend } from "./trends.js";
