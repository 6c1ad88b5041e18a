export { coverageChart } from "./coverage.js";
export { shiftChart } from "./shifts.js";
export { compareSolutions, solveAgain } from "./solve.js";
export { craterCoverageChart, heightErrorChart, spreadChart } from "./spread.js";
