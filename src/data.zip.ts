// What data/ holds besides the files with a loader of their own: the lesser tables, the exports and the campaign.
import { emit } from "../loaders/cli/emit.js";
import { archiveOf } from "../loaders/stages/archive.js";
import { planning, reduction } from "../loaders/stages/stages.js";

await emit(async (job) => {
  const files = [...(await reduction(job)).files, ...(await planning(job)).files];
  // Framework reads the whole archive for each file in it.
  return archiveOf(
    "data",
    files.filter(([address]) => !/\/(catalogue|residuals)\.parquet$/.test(address)),
  );
});
