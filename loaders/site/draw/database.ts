import { createRequire } from "node:module";
import type { Database } from "../../../src/components/kit/workshop-types.js";

/** The very DuckDB that a reader's browser runs, over files in memory. */
export async function openDatabase(fileAt: (address: string) => Uint8Array): Promise<Database> {
  const require = createRequire(import.meta.url);
  const duckdb = require("@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs");
  const bundle = { mainModule: require.resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm") };
  const engine = await duckdb.createDuckDB({ mvp: bundle, eh: bundle }, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  await engine.instantiate();
  engine.open({ query: { castDecimalToDouble: true } });
  const connection = engine.connect();
  return {
    async register(file) {
      const bytes = fileAt(file);
      engine.registerFileBuffer(file, bytes);
      return bytes.length;
    },
    query: async (text) => connection.query(text),
  };
}
