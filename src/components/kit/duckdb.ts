// Imported late, so that the engine's download starts before this library is parsed.
export { AsyncDuckDB, VoidLogger } from "@duckdb/duckdb-wasm";
