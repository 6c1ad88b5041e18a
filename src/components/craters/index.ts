export { catalogueTable } from "./catalogue.js";
export { exploreMap, MOST_ZOOM } from "./explorer.js";
export { measurementChart } from "./measurements.js";
export { pointNote } from "./point.js";
export { search } from "./search.js";
export { loadAlbedo } from "../map/albedo.js";
