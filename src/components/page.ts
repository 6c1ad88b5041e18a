// What every page is made of, besides its queries and its own charts.
export { menu, radios, rangeFields, resetButton, searchBox, slider, toggle, unseen } from "./kit/controls.js";
export { figure, table } from "./kit/frame.js";
export { formatNumber } from "./kit/quantities.js";
export { grid, pagedGrid, record } from "./kit/tables.js";
export { linkedGrid, mostSeen, optionsOf } from "./kit/links.js";
export { derived } from "./kit/rows.js";
export { html } from "./kit/dom.js";
export { has } from "./kit/workshop.js";
