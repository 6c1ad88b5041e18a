// Arrow's reader loses or garbles many of DuckDB's types, so DuckDB itself turns every value of an answer into text.
import { run, runChecked } from "../database.js";
import type { Rows } from "../kit/rows.js";
import { statementsOf } from "../kit/sql.js";
import { load, tableFiles } from "../kit/store.js";

/** Text by the column's position, since two columns may have one name. */
export type Printed = Rows & { headings: string[]; numeric: boolean[] };

const NUMERIC = /^(U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\))$/;
const IS_QUERY = /^[\s(]*(select|with|from|values|table|(un)?pivot|summarize|describe|show|call)\b/i;
const LISTS_TABLES = /\b(show|pragma|information_schema|sqlite_master|duckdb_\w+)\b/i;

function byPosition(rows: Rows, sql: string, headings: string[], numeric: boolean[]): Printed {
  const columns = headings.map((_, index) => `c${index}`);
  const cells = rows.map((row) => Object.fromEntries(columns.map((name, index) => [name, row[rows.columns[index]]])));
  return Object.assign(cells, { sql, columns, headings, numeric });
}

/** Runs a reader's statements, and returns the rows of each query and of the last statement, as DuckDB prints them. */
export async function printedAnswers(script: string): Promise<Printed[]> {
  const words = new Set(script.toLowerCase().split(/\W+/));
  await load([...tableFiles().keys()].filter((name) => LISTS_TABLES.test(script) || words.has(name.toLowerCase())));
  const statements = statementsOf(script);
  const last = statements.pop() ?? script;
  const answers: Printed[] = [];
  for (const statement of statements) {
    if (IS_QUERY.test(statement)) answers.push(await printed(statement));
    else await run(statement);
  }
  return [...answers, await printed(last)];
}

async function printed(query: string): Promise<Printed> {
  const text = query.replace(/^call\b/i, "FROM");
  // Only a query can be described. `DESCRIBE name` is something else.
  const described = /^[\w"]+$/.test(text) ? null : await run(`DESCRIBE ${text}`).catch(() => null);
  if (!described) {
    const rows = await run(text);
    if (!rows.plain)
      throw new Error("The statement ran, but its answer cannot be shown exactly. Ask for it with SELECT.");
    const numeric = rows.columns.map((name) => rows.some((row) => typeof row[name] === "number"));
    return byPosition(rows, query, rows.headings ?? rows.columns, numeric);
  }
  const casts = described.map((_, index) => `#${index + 1}::VARCHAR AS c${index}`);
  return byPosition(
    await runChecked(`SELECT ${casts.join(", ")} FROM (${text}\n)`),
    query,
    described.map(({ column_name }) => String(column_name)),
    described.map(({ column_type }) => NUMERIC.test(String(column_type))),
  );
}
