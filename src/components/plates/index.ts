export { distortionChart, distortionOf } from "./distortion.js";
export { plateChart } from "./plate.js";
export { reasonFor, tally, unsolvedOn } from "./rejected.js";
