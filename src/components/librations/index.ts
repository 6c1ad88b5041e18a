export { coverageChart } from "./coverage.js";
export { conditionsOf, forgetFiles, nightTable, planCommand, startField } from "./plan.js";
export { shiftChart } from "./shifts.js";
export { compareSolutions, solveAgain } from "./solve.js";
export { craterCoverageChart, heightErrorChart, spreadChart } from "./spread.js";
