// Brings the campaign's tables into DuckDB as queries need them.
import { connect } from "./engine.js";
import { type Parts, type Slice, slicesFor } from "./parts.js";
import { fragment, tablesIn } from "./sql.js";
import { metaOf, workshop } from "./workshop.js";

const MOST_COPIED_BYTES = 16e6;

export const database = workshop?.database ?? connect();

/** The file of each table that the page may name. */
export const tableFiles = (): Map<string, string> => new Map(JSON.parse(metaOf("tables")));

function once<Result>(work: (key: string) => Promise<Result>): (key: string) => Promise<Result> {
  const results = new Map<string, Promise<Result>>();
  return (key) => {
    // What failed is tried again when it is next asked for.
    if (!results.has(key))
      results.set(
        key,
        work(key).catch((error) => (results.delete(key), Promise.reject(error))),
      );
    return results.get(key) as Promise<Result>;
  };
}

const register = once((file) => database.register(file));
const literal = (file: string): string => fragment`${file}`.text;

let turn: Promise<unknown> = Promise.resolve();

/** One at a time, since a table's name stands for other parts of it from one query to the next. */
function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = turn.then(work);
  turn = result.catch(() => undefined);
  return result;
}

const whole = new Set<string>();
const viewed = new Map<string, string>();
const copied = new Map<string, Set<string>>();

const loadWhole = once(async (name) => {
  const file = tableFiles().get(name) ?? "";
  // A table answers three times as fast as a view of the file, but a large one would take long to copy.
  const kind = (await register(file)) <= MOST_COPIED_BYTES ? "TABLE" : "VIEW";
  await inTurn(async () => {
    if (viewed.delete(name)) await database.query(`DROP VIEW "${name}"`);
    await database.query(`CREATE OR REPLACE ${kind} "${name}" AS FROM ${literal(file)}`);
    whole.add(name);
  });
});

const known = (names: readonly string[]): string[] =>
  [...tableFiles().keys()].filter((name) => names.some((other) => other.toLowerCase() === name.toLowerCase()));

/** Fetches the named tables whole. */
export async function load(names: readonly string[]): Promise<void> {
  await Promise.all(known(names).map(loadWhole));
}

async function standFor(table: string, slices: readonly Slice[]): Promise<void> {
  for (const { name, files } of slices) {
    const held = copied.get(name) ?? new Set();
    const sources = files.filter((file) => !held.has(file)).map((file, index) => `${literal(file)} AS f${index}`);
    if (sources.length === 0) continue;
    if (held.size > 0) sources.unshift(`"${name}"`);
    await database.query(`CREATE OR REPLACE TABLE "${name}" AS FROM ${sources.join(" POSITIONAL JOIN ")}`);
    copied.set(name, new Set([...held, ...files]));
  }
  const view = slices.map(({ name }) => `SELECT * FROM "${name}"`).join(" UNION ALL BY NAME ");
  const state = view + slices.map(({ name }) => copied.get(name)?.size);
  if (viewed.get(table) !== state) await database.query(`CREATE OR REPLACE VIEW "${table}" AS ${view}`);
  viewed.set(table, state);
}

/** Fetches what `query` reads, and then calls `ask`. */
export async function withTables<Answer>(query: string, ask: () => Promise<Answer>): Promise<Answer> {
  const parts: Record<string, Parts> = JSON.parse(metaOf("parts") || "{}");
  const needs = known(tablesIn(query)).map((table) => {
    const slices = Object.hasOwn(parts, table) ? slicesFor(query, table, parts[table]) : null;
    workshop?.expect(slices?.flatMap(({ files }) => files) ?? [tableFiles().get(table) ?? ""]);
    // The build draws from the tables themselves.
    return { table, slices: workshop || whole.has(table) ? null : slices };
  });
  await Promise.all(
    needs.flatMap<Promise<unknown>>(
      ({ table, slices }) => slices?.flatMap(({ files }) => files.map(register)) ?? loadWhole(table),
    ),
  );
  return inTurn(async () => {
    for (const { table, slices } of needs) if (slices && !whole.has(table)) await standFor(table, slices);
    return ask();
  });
}
