export { moonMap } from "../map/moon-map.js";
export { agreementChart, profileChart } from "./charts.js";
export { disagreementTable } from "./disagreements.js";
export { scatterNote } from "./scatter.js";
export { estimateTable } from "./estimates.js";
