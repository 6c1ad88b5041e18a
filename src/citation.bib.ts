// How to cite the report, in BibTeX.
import { emit } from "../loaders/cli/emit.js";
import { reduction } from "../loaders/stages/stages.js";

await emit(async (job) => (await reduction(job)).files.get("citation.bib"));
