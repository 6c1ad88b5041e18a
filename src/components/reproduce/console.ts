import { awaited } from "../database.js";
import { bind, type Control, setChoices } from "../kit/choices.js";
import { html, required } from "../kit/dom.js";
import { table } from "../kit/frame.js";
import { derived } from "../kit/rows.js";
import { pagedGrid } from "../kit/tables.js";
import { showTools } from "../kit/tools.js";
import { type Printed, printedAnswers } from "./answer.js";

const NOTHING = "The query found no rows.";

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

/** Shows each query's rows with every digit, or DuckDB's complaint. */
export async function showAnswer(name: string, query: string): Promise<void> {
  try {
    const answers = await awaited(printedAnswers(query));
    if (answers.length === 1)
      return table(name, Object.assign(answers[0], { sql: query }), () => printedGrid(answers[0]), NOTHING);
    const shown = answers.map(
      (rows, index) =>
        html`<div>
          <p class="remark">Query ${index + 1} of ${answers.length}</p>
          ${rows.length > 0 ? printedGrid(rows) : html`<p class="nothing">${NOTHING}</p>`}
        </div>`,
    );
    table(name, derived({ sql: query }, shown), () => html`<div>${shown}</div>`);
    const named = answers.map((rows, index) => [`query-${index + 1}`, rows]);
    showTools(required(document, `#exhibit-${name}`), Object.fromEntries(named));
  } catch (error) {
    const message = (error as Error).message;
    table(
      name,
      derived({ sql: query }, [{ error: message }]),
      () => html`<pre class="failure" role="alert">${message}</pre>`,
    );
  }
}
