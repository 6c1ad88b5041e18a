// The large tables again, in parts, so that a page fetches only what its queries read.
import { emit } from "../loaders/cli/emit.js";
import { archiveOf } from "../loaders/stages/archive.js";
import { tableParts } from "../loaders/stages/stages.js";

await emit(async (job) => archiveOf("_parts", await tableParts(job)));
