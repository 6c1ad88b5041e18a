// What data/ holds besides Parquet: the catalogue's exports, the manifest and the campaign.
import { archiveOf } from "../loaders/site/data-loader.js";

process.stdout.write(archiveOf("data"));
