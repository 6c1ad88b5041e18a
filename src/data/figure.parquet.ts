// The sphere, ellipsoid and harmonics that fit the catalogue.
// By itself: SELENET_CAMPAIGN=my-campaign npx tsx src/data/figure.parquet.ts > figure.parquet
import { emit } from "../../loaders/cli/emit.js";
import { reduction } from "../../loaders/stages/stages.js";

await emit(async (job) => (await reduction(job)).files.get("data/figure.parquet"));
