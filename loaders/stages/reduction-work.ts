// What the stages need when they have work to do. The build joins it into one file, which loads several times faster.
export { Folder } from "../campaign/folder.js";
export { readCampaign } from "../campaign/read.js";
export { reduceFolder } from "../publish/reduce-folder.js";
export { loadAlmanac } from "../reference/almanac.js";
export { plannedContent, reducedContent } from "../report/content.js";
