import { type Rows, rowsOf } from "./kit/rows.js";
import { Fragment, fragment, type Value } from "./kit/sql.js";
import { database, withTables } from "./kit/store.js";
import { has, workshop } from "./kit/workshop.js";

export { allOf, between, fragment } from "./kit/sql.js";

/** `sql` where the campaign has the feature, and nothing elsewhere. */
export const onlyWith = (feature: string, sql: Fragment): Fragment => (has(feature) ? sql : fragment``);

/** A point as it was measured: in pixels if its plate has them, since millimetres may then be nominal. */
export const measuredPlace = fragment`if(x_px IS NULL, x_mm, NULL) AS x_mm, if(x_px IS NULL, y_mm, NULL) AS y_mm, x_px, y_px`;

/** Columns for plate constants in radians a millimetre, as arcseconds a pixel where the exposure has pixels. */
export function plateScales(columns: Record<string, string>): Fragment {
  const lines = Object.entries(columns).map(([name, column]) => {
    const arcsec = `3600 * degrees(${column})`;
    return `if(pixel_mm IS NULL, ${arcsec}, NULL) AS ${name}_arcsec_mm, ${arcsec} * pixel_mm AS ${name}_arcsec_px`;
  });
  return new Fragment(lines.join(",\n  "));
}

export async function run(query: string): Promise<Rows> {
  return rowsOf(await database.query(query), query);
}

let answers = 0;

/**
 * As `run`, for a SELECT. This DuckDB answers an error that arises while it reads rows with the rows before it, and no
 * complaint. While it fills a table, it does complain.
 */
export async function runChecked(query: string): Promise<Rows> {
  const name = `selenet_answer_${answers++}`;
  await database.query(`CREATE TEMP TABLE ${name} AS ${query}`);
  return run(`FROM ${name}`).finally(() => database.query(`DROP TABLE ${name}`));
}

let pending = 0;

/** Tells kit/staleness.ts of a query, so that no frame shows old rows meanwhile. */
function announce(type: "selenet-query" | "selenet-query-failure", detail: unknown): void {
  if (!workshop) dispatchEvent(new CustomEvent(type, { detail }));
}

/** Has the page's frames wait for `answer`. */
export async function awaited<Answer>(answer: Promise<Answer>): Promise<Answer> {
  announce("selenet-query", { pending: ++pending });
  try {
    return await answer;
  } catch (error) {
    announce("selenet-query-failure", (error as Error).message);
    throw error;
  } finally {
    announce("selenet-query", { pending: --pending });
  }
}

/** Queries the campaign's Parquet files. Interpolated values stay values. */
export async function sql(strings: TemplateStringsArray, ...values: Value[]): Promise<Rows> {
  const { text } = fragment(strings, ...values);
  const ask = async (): Promise<Rows> => {
    const rows = await run(text);
    if (rows.length === 0 && /^(SELECT|WITH|FROM)\b/i.test(text)) await runChecked(text);
    return rows;
  };
  return awaited(withTables(text, ask));
}
