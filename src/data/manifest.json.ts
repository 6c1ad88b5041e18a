// The hashes of the inputs, the tables and the figures, which `selenet verify` checks.
import { emit } from "../../loaders/cli/emit.js";
import { drawing } from "../../loaders/stages/stages.js";

await emit(async (job) => (await drawing(job)).files.get("data/manifest.json"));
