// DuckDB, fonts, the albedo map and the licences.
import { libraryFiles } from "../loaders/site/assets.js";
import { archiveOf } from "../loaders/stages/archive.js";

process.stdout.write(
  archiveOf(
    "_lib",
    Object.entries(libraryFiles()).map(([address, read]) => [address, read()]),
  ),
);
