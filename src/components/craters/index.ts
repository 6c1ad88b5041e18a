export { CATALOGUE_COLUMNS, catalogueGrid, craterCount, listedNote, SORTABLE, sortedBy } from "./catalogue.js";
export { mapCentre, pickedCrater, sortOrder } from "./choices.js";
export { exploreMap, MOST_ZOOM } from "./explorer.js";
export { closenessTo } from "./matching.js";
export { measurementChart, measurementTable } from "./measurements.js";
export { pointNote } from "./point.js";
export { search } from "./search.js";
export { loadAlbedo } from "../map/albedo.js";
