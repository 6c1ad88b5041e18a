export { exampleNote, examples } from "./example.js";
export { sharedErrors } from "./shared-errors.js";
export { twoPlates } from "./two-plates.js";
