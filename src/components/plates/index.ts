export { distortionChart, distortionOf } from "./distortion.js";
export { plateChart } from "./plate.js";
