// Which parts of a large table a query can be answered from (loaders/report/parts.ts). Whatever is not plainly of the
// forms here is given more than it needs, never less.
import { masked } from "./sql.js";

export interface Parts {
  columns: string[];
  solutions: string[];
  groups: string[][];
}

/** Rows of a table, in files that lie side by side. */
export interface Slice {
  name: string;
  files: string[];
}

/** Ways to read a column without naming it. */
const UNNAMED = /\b(?:COLUMNS|NATURAL|(?:UN)?PIVOT)\b|#\d/i;
const STAR = /(?:SELECT|DISTINCT|ALL|[,.])\s*\*/i;
const INNER_JOINS = /^(?: AS \w+)?(?: JOIN \w+(?: AS \w+)? USING \([^()]*\)| CROSS JOIN \w+)* WHERE /i;
const CLAUSE_END = /\)|\b(?:GROUP|ORDER|HAVING|QUALIFY|WINDOW|LIMIT|UNION|EXCEPT|INTERSECT)\b|$/i;

/** The text with whatever stands in closed brackets blanked out. */
function outermost(code: string): string {
  const flatter = code.replace(/\([^()]*\)/g, (inner) => "_".repeat(inner.length));
  return flatter === code ? code : outermost(flatter);
}

const mentionsOf = (table: string, code: string): RegExpExecArray[] => [
  ...code.matchAll(new RegExp(`(FROM\\s+)?\\b${table}\\b`, "gi")),
];

/** Whether each SELECT that reads `table` lists its columns. */
function namesColumns(query: string, table: string): boolean {
  const code = masked(query);
  const starts = mentionsOf(table, code).map(
    ({ index }) =>
      outermost(code.slice(0, index))
        .split(/\(|UNION|EXCEPT|INTERSECT/i)
        .pop() ?? "",
  );
  return (
    !UNNAMED.test(code) && starts.length > 0 && starts.every((start) => /\bSELECT\b/i.test(start) && !STAR.test(start))
  );
}

/** The value that `column` must have in every row of `table` that the query reads, if its WHERE clauses say so. */
function requiredValue(query: string, table: string, column: string): string | null {
  const code = masked(query);
  const values = mentionsOf(table, code).map((found) => {
    const start = found.index + found[0].length;
    if (!found[1] || !INNER_JOINS.test(code.slice(start).replace(/\s+/g, " "))) return null;
    const rest = outermost(code.slice(start));
    const clause = rest.slice(0, rest.search(CLAUSE_END));
    const test = new RegExp(`(?<=\\b(?:WHERE|AND)\\s+${column} = )x+(?=\\s*(?:AND\\b|$))`, "i").exec(clause);
    if (!test || /\b(?:OR|CASE)\b/i.test(clause)) return null;
    const literal = query.slice(start + test.index, start + test.index + test[0].length);
    return /^'.*'$/s.test(literal) ? literal.slice(1, -1).replaceAll("''", "'") : null;
  });
  return new Set(values).size === 1 ? values[0] : null;
}

/** Slices that together hold all that `query` reads of `table`, or null if it needs the whole. */
export function slicesFor(query: string, table: string, { columns, solutions, groups }: Parts): Slice[] | null {
  const exposure = requiredValue(query, table, "exposure");
  const group = groups.findIndex((each) => exposure !== null && each.includes(exposure));
  if (group >= 0) return [{ name: `${table} ${group}`, files: [`_parts/${table}/${group}.parquet`] }];
  if (!namesColumns(query, table)) return null;
  const words = new Set(query.toLowerCase().split(/\W+/));
  const named = columns.filter((column) => column === "solution" || words.has(column));
  const solution = requiredValue(query, table, "solution");
  return (solution !== null && solutions.includes(solution) ? [solution] : solutions).map((each) => ({
    name: `${table} ${each}`,
    files: named.map((column) => `_parts/${table}/${each}/${column}.parquet`),
  }));
}
