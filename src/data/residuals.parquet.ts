// Each measurement's residual, weight and test, after the search for blunders.
// By itself: SELENET_CAMPAIGN=my-campaign npx tsx src/data/residuals.parquet.ts > residuals.parquet
import { emit } from "../../loaders/cli/emit.js";
import { reduction } from "../../loaders/stages/stages.js";

await emit(async (job) => (await reduction(job)).files.get("data/residuals.parquet"));
