// Each plate's six constants, by Turner's method and the light marks (equations 1 to 10).
// By itself: SELENET_CAMPAIGN=my-campaign npx tsx src/data/plates.parquet.ts > plates.parquet
import { emit } from "../../loaders/cli/emit.js";
import { reduction } from "../../loaders/stages/stages.js";

await emit(async (job) => (await reduction(job)).files.get("data/plates.parquet"));
