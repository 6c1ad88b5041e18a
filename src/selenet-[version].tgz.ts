// This selenet as a package, which a reviewer installs to check the report.
import { emit } from "../loaders/cli/emit.js";
import { softwarePackage } from "../loaders/report/software.js";
import { reduction } from "../loaders/stages/stages.js";

await emit(async (job) => softwarePackage((await reduction(job)).features));
