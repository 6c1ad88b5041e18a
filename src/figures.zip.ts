// Each figure as SVG, with its rows and its SQL.
import { emit } from "../loaders/cli/emit.js";
import { archiveOf } from "../loaders/stages/archive.js";
import { drawing } from "../loaders/stages/stages.js";

await emit(async (job) => archiveOf("figures", (await drawing(job)).files));
