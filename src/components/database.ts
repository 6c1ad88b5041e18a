import { download, startEngine } from "./kit/engine.js";
import { type Rows, rowsOf } from "./kit/rows.js";
import { fragment, tablesIn, type Value } from "./kit/sql.js";

export { allOf, between, fragment } from "./kit/sql.js";

const MOST_COPIED_BYTES = 16e6;

/** Says once, at the head of the page, why nothing is drawn. What waits on the database then waits for good. */
function giveUp(error: Error): Promise<never> {
  if (!document.documentElement.classList.contains("no-database")) {
    document.documentElement.classList.add("no-database");
    const message = Object.assign(document.createElement("p"), { className: "failure", role: "alert" });
    message.textContent = `The figures cannot be drawn, because DuckDB could not load: ${error.message}. The text and its numbers do not depend on it.`;
    document.querySelector("#observablehq-header")?.append(message);
  }
  return new Promise(() => undefined);
}

const started = startEngine()
  .then(async (engine) => ({ engine, connection: await engine.connect() }))
  .catch(giveUp);
const tables = new Map<string, Promise<void>>();

async function loadTable(name: string): Promise<void> {
  // The name is the same in every edition of a report, so the browser must ask whether its copy is current.
  const bytes = await (await download(`data/${name}.parquet`, "no-cache")).arrayBuffer();
  const { engine, connection } = await started;
  // A table answers three times as fast as a view of the file, but a large one would delay the first figure.
  const kind = bytes.byteLength <= MOST_COPIED_BYTES ? "TABLE" : "VIEW";
  await engine.registerFileBuffer(`${name}.parquet`, new Uint8Array(bytes));
  await connection.query(`CREATE ${kind} ${name} AS FROM '${name}.parquet'`);
}

/** Runs a query, first fetching those of the named tables that the page has not yet used. */
export async function run(query: string, names: readonly string[]): Promise<Rows> {
  for (const name of names) if (!tables.has(name)) tables.set(name, loadTable(name).catch(giveUp));
  await Promise.all(names.map((name) => tables.get(name)));
  return rowsOf(await (await started).connection.query(query), query);
}

/** Queries the campaign's Parquet files. Interpolated values stay values. */
export function sql(strings: TemplateStringsArray, ...values: Value[]): Promise<Rows> {
  const { text } = fragment(strings, ...values);
  return run(text, tablesIn(text));
}
