// The coming moments that would improve the heights most.
// By itself: SELENET_CAMPAIGN=my-campaign npx tsx src/data/plan.parquet.ts > plan.parquet
import { emit } from "../../loaders/cli/emit.js";
import { planning } from "../../loaders/stages/stages.js";

await emit(async (job) => (await planning(job)).files.get("data/plan.parquet"));
