export { moonMap } from "../map/moon-map.js";
export { agreementChart, profileChart } from "./charts.js";
export { estimateTable } from "./estimates.js";
