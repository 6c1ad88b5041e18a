// Each exposure's time on every scale, the Moon's place and libration, and its tie to the sky (equations 11 to 18).
// By itself: SELENET_CAMPAIGN=my-campaign npx tsx src/data/exposures.parquet.ts > exposures.parquet
import { emit } from "../../loaders/cli/emit.js";
import { reduction } from "../../loaders/stages/stages.js";

await emit(async (job) => (await reduction(job)).files.get("data/exposures.parquet"));
