// Any of the report's tables, by the name in its address: data/residuals.parquet, data/exposures.parquet and so on.
import { parseArgs } from "node:util";
import { parquetOf } from "../../loaders/site/data-loader.js";

const { table } = parseArgs({ options: { table: { type: "string", default: "summary" } } }).values;
process.stdout.write(await parquetOf(table));
