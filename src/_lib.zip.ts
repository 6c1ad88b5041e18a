// DuckDB, fonts, the albedo map and the licences.
import { archiveOf } from "../loaders/site/data-loader.js";

process.stdout.write(archiveOf("_lib"));
