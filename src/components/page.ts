// What every page is made of, besides its queries and its own charts.
export { craterChooser } from "./kit/chooser.js";
export {
  absent,
  menu,
  radios,
  resetButton,
  searchBox,
  slider,
  solutionRadios,
  toggle,
  unseen,
} from "./kit/controls.js";
export { dateFields, rangeFields } from "./kit/ranges.js";
export { figure, table } from "./kit/frame.js";
export { formatNumber } from "./kit/quantities.js";
export { grid, pagedGrid, record } from "./kit/tables.js";
export { sortableGrid } from "./kit/sortable.js";
export { allCraters, linkedGrid, mostSeen, optionsOf, pageLink, rejectionGrid } from "./kit/links.js";
export { derived } from "./kit/rows.js";
export { html } from "./kit/dom.js";
export { has } from "./kit/workshop.js";
