// The craters' coordinates. By itself: npx tsx src/data/catalogue.parquet.ts > catalogue.parquet
import { parquetOf } from "../../loaders/site/data-loader.js";

process.stdout.write(await parquetOf("catalogue"));
