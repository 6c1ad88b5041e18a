import { PLANNING_SCHEMA, SCHEMA } from "../../../loaders/schema/index.js";
import { run } from "../database.js";
import { bind, type Control, setChoices } from "../kit/choices.js";
import { html } from "../kit/dom.js";
import { table } from "../kit/frame.js";
import { derived } from "../kit/rows.js";
import { pagedGrid } from "../kit/tables.js";

const TABLES = Object.keys({ ...SCHEMA, ...PLANNING_SCHEMA });

/** A box for a query, held in the choice `sql`. */
export function queryBox(example: string): Control<string> {
  const box = html<HTMLTextAreaElement>`<textarea id="choice-sql" name="sql" rows="8" spellcheck="false"></textarea>`;
  const submit = (): void => setChoices({ sql: box.value.trim() });
  box.onkeydown = (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) submit();
  };
  const element = html`<div class="control console">
    <label for=${box.id}>Query</label>${box}
    <div><button type="button" onclick=${submit}>Run</button> or press Ctrl+Enter</div>
  </div>`;
  return bind("sql", element, (text) => (box.value = text ?? example));
}

/** Shows a query's rows with every digit, or DuckDB's complaint. */
export async function showAnswer(name: string, query: string): Promise<void> {
  const listsTables = /\b(show|information_schema|duckdb_\w+)\b/i.test(query);
  const needed = TABLES.filter((each) => listsTables || new RegExp(`\\b${each}\\b`, "i").test(query));
  try {
    const rows = await run(query, needed);
    const options = { columns: rows.columns, heading: String };
    table(
      name,
      rows,
      () => pagedGrid(rows, { ...options, cell: (column, row) => String(row[column] ?? "NULL") }),
      "The query found no rows.",
    );
  } catch (error) {
    const message = (error as Error).message;
    table(
      name,
      derived({ sql: query }, [{ error: message }]),
      () => html`<pre class="failure" role="alert">${message}</pre>`,
    );
  }
}
