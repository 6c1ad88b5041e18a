// The copies of the photographs.
import { emit } from "../loaders/cli/emit.js";
import { archiveOf } from "../loaders/stages/archive.js";
import { reduction } from "../loaders/stages/stages.js";

await emit(async (job) => archiveOf("pictures", (await reduction(job)).files));
