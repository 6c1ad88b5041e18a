import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** The report's own DuckDB-Wasm, run in Node: a Parquet reader that shares no code with our writer. */
export async function openDuckDb() {
  const duckdb = require("@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs");
  const bundle = { mainModule: require.resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm") };
  const database = await duckdb.createDuckDB({ mvp: bundle, eh: bundle }, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  await database.instantiate();
  const connection = database.connect();
  let files = 0;
  /** Runs `sql` with `$file` standing for the given Parquet bytes. */
  return (parquet: Uint8Array, sql = "SELECT * FROM $file"): any[] => {
    const name = `${files++}.parquet`;
    database.registerFileBuffer(name, new Uint8Array(parquet));
    const result = connection.query(sql.replace("$file", `'${name}'`));
    return result.toArray().map((row: any) => row.toJSON());
  };
}
