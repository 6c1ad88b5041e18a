export { moonMap } from "../map/moon-map.js";
export { accuracyChart } from "./accuracy.js";
export { budgetChart } from "./budget.js";
export { shareChart } from "./shares.js";
