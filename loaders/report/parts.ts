// A page's controls would wait seconds for a large table, of which it needs a tenth. So the site also has such a table in
// parts: each column of each solution, and each group of exposures. src/components/kit/parts.ts chooses among them.
import type { Tables } from "../schema/index.js";

const LEAST_BYTES = 1e6;
const EXPOSURE_GROUPS = 16;

export interface Parts {
  columns: string[];
  /** In the table's order. */
  solutions: string[];
  /** Empty for a table without exposures. */
  groups: string[][];
}

/** By table. */
export function partsOf(tables: Tables, files: ReadonlyMap<string, Uint8Array>): Record<string, Parts> {
  const names = (["catalogue", "residuals"] as const).filter(
    (name) => (files.get(`data/${name}.parquet`)?.length ?? 0) >= LEAST_BYTES,
  );
  const entries = names.map((name): [string, Parts] => {
    const { declaration, columns } = tables[name];
    const exposures = "exposure" in columns ? [...new Set(Array.from(columns.exposure))] : [];
    const count = Math.min(EXPOSURE_GROUPS, exposures.length);
    const groups = Array.from({ length: count }, (_, group) => exposures.filter((_, index) => index % count === group));
    return [
      name,
      { columns: Object.keys(declaration.columns), solutions: [...new Set(Array.from(columns.solution))], groups },
    ];
  });
  return Object.fromEntries(entries);
}

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** The query that gives each part, by its address. */
export function partQueries(parts: Record<string, Parts>): [address: string, sql: string][] {
  return Object.entries(parts).flatMap(([name, { columns, solutions, groups }]) => [
    ...solutions.flatMap((solution) =>
      columns.map((column): [string, string] => [
        `_parts/${name}/${solution}/${column}.parquet`,
        `SELECT "${column}" FROM 'data/${name}.parquet' WHERE solution = ${quoted(solution)}`,
      ]),
    ),
    ...groups.map((group, index): [string, string] => [
      `_parts/${name}/${index}.parquet`,
      `FROM 'data/${name}.parquet' WHERE exposure IN (${group.map(quoted).join()})`,
    ]),
  ]);
}
