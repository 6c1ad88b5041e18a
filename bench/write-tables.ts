// Times the writers on a residual table of made-up numbers: npx tsx bench/write-tables.ts [ROWS]
import { csvOf } from "../loaders/publish/csv.js";
import { parquetOf } from "../loaders/publish/parquet.js";
import { RESIDUALS } from "../loaders/tables/schema/residuals.js";
import type { AnyTable } from "../loaders/tables/table.js";

const length = Number(process.argv[2] ?? 113_000);
const names = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, i) => prefix + i);
const [exposures, craters] = [names("E", 120), names("C", Math.ceil(length / 100))];
const columns: AnyTable["columns"] = {
  exposure: Array.from({ length }, (_, row) => exposures[Math.floor((row / length) * 240) % 120]),
  id: Array.from({ length }, (_, row) => craters[row % craters.length]),
  solution: Array.from({ length }, (_, row) => (row < length / 2 ? "independent" : "joint")),
  used: Array.from({ length }, (_, row) => row % 300 > 0),
};
for (const name of Object.keys(RESIDUALS.columns)) {
  columns[name] ??= new Float32Array(length).map(() => Math.random() - 0.5);
}

for (const write of [parquetOf, csvOf]) {
  const startMs = performance.now();
  const bytes = write({ declaration: RESIDUALS, length, columns }).length;
  const peakMb = process.resourceUsage().maxRSS / 1e3;
  const figures = [performance.now() - startMs, bytes / 1e6, peakMb].map((value) => value.toFixed(0));
  console.log(`${write.name}: ${length} rows in ${figures[0]} ms, ${figures[1]} MB; peak memory ${figures[2]} MB`);
}
