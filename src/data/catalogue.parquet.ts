// Each crater's coordinates and errors, in the joint solution and in the paper's own (equations 19 to 22).
// By itself: SELENET_CAMPAIGN=my-campaign npx tsx src/data/catalogue.parquet.ts > catalogue.parquet
import { emit } from "../../loaders/cli/emit.js";
import { reduction } from "../../loaders/stages/stages.js";

await emit(async (job) => (await reduction(job)).files.get("data/catalogue.parquet"));
