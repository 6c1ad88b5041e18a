// Each figure as SVG, with its rows and its SQL.
import { archiveOf } from "../loaders/site/data-loader.js";

process.stdout.write(archiveOf("figures"));
