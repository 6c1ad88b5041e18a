import { bind, type Control, setChoices } from "../kit/choices.js";
import { html } from "../kit/dom.js";
import { table } from "../kit/frame.js";
import { derived } from "../kit/rows.js";
import { pagedGrid } from "../kit/tables.js";
import { type Printed, printedAnswer } from "./answer.js";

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

export function printedGrid(rows: Printed): HTMLElement {
  const { columns, headings, numeric } = rows;
  return pagedGrid(rows, {
    columns,
    heading: (column) => headings[columns.indexOf(column)],
    kind: (column) => (numeric[columns.indexOf(column)] ? "numeric" : "printed"),
    cell: (column, row) => (row[column] === null ? html`<i class="null">NULL</i>` : String(row[column])),
  });
}

/** Shows a query's rows with every digit, or DuckDB's complaint. */
export async function showAnswer(name: string, query: string): Promise<void> {
  try {
    const rows = await printedAnswer(query);
    table(name, rows, () => printedGrid(rows), "The query found no rows.");
  } catch (error) {
    const message = (error as Error).message;
    table(
      name,
      derived({ sql: query }, [{ error: message }]),
      () => html`<pre class="failure" role="alert">${message}</pre>`,
    );
  }
}
