// What the pages are filled with: the campaign's features and facts, and each figure as it was drawn. It is not published.
import { emit } from "../loaders/cli/emit.js";
import { drawing } from "../loaders/stages/stages.js";

await emit(async (job) => JSON.stringify({ ...(await drawing(job)), files: undefined }));
