// The copies of the photographs.
import { archiveOf } from "../loaders/site/data-loader.js";

process.stdout.write(archiveOf("pictures"));
