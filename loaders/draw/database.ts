import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import type { ArrowTable, Database } from "../../src/components/kit/workshop-types.js";

/** The parts of DuckDB-Wasm's blocking interface that are used here. */
export interface Engine {
  open(options: object): void;
  dropFiles(): void;
  dropFile(name: string): void;
  registerFileBuffer(name: string, bytes: Uint8Array): void;
  connect(): { query(text: string): ArrowTable };
}

/** How much of a function V8 runs before it optimises it, in bytes of code. */
const [USUAL_BUDGET, PATIENT_BUDGET] = [1_800_000, 400_000_000];

let started: Promise<Engine> | undefined;

async function startEngine(): Promise<Engine> {
  const require = createRequire(import.meta.url);
  const duckdb = require("@duckdb/duckdb-wasm/dist/duckdb-node-blocking.cjs");
  const bundle = { mainModule: require.resolve("@duckdb/duckdb-wasm/dist/duckdb-eh.wasm") };
  const engine = await duckdb.createDuckDB({ mvp: bundle, eh: bundle }, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  // V8 would spend more time optimising DuckDB than the queries take. Each module keeps the budget that it starts with.
  setFlagsFromString(`--wasm-tiering-budget=${PATIENT_BUDGET}`);
  await engine.instantiate().finally(() => setFlagsFromString(`--wasm-tiering-budget=${USUAL_BUDGET}`));
  return engine;
}

export const sharedEngine = (): Promise<Engine> => (started ??= startEngine());

/** The very DuckDB that a reader's browser runs, over files in memory. It is compiled once, so this ends any earlier one. */
export async function openDatabase(fileAt: (address: string) => Promise<Uint8Array>): Promise<Database> {
  const engine = await sharedEngine();
  engine.dropFiles();
  engine.open({ query: { castDecimalToDouble: true } });
  const connection = engine.connect();
  return {
    async register(file) {
      const bytes = await fileAt(file);
      engine.registerFileBuffer(file, bytes);
      return bytes.length;
    },
    query: async (text) => connection.query(text),
  };
}

/** The answer to each query of `files`, as Parquet. DuckDB writes it in `scratch`. */
export async function parquetsOf(
  queries: readonly [address: string, sql: string][],
  files: ReadonlyMap<string, Uint8Array>,
  scratch: string,
): Promise<[address: string, bytes: Uint8Array][]> {
  if (queries.length === 0) return [];
  const engine = await sharedEngine();
  engine.dropFiles();
  engine.open({});
  for (const [name, bytes] of files) if (name.endsWith(".parquet")) engine.registerFileBuffer(name, bytes);
  const connection = engine.connect();
  return queries.map(([address, sql], index) => {
    const path = join(scratch, `${process.pid}-${index}.parquet`);
    connection.query(`COPY (${sql}) TO '${path.replaceAll("'", "''")}' (COMPRESSION zstd)`);
    engine.dropFile(path);
    const bytes = readFileSync(path);
    rmSync(path);
    return [address, bytes];
  });
}
