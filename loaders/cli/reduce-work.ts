// All that `selenet reduce` loads. The build joins it into one file, since Node takes about a millisecond for each module.
export { reduceFolder } from "../publish/reduce-folder.js";
export { checkTableFolder, writeTables } from "../publish/write-tables.js";
export { summaryLines } from "./reduction-summary.js";
