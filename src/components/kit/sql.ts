/** A piece of SQL that may stand inside a query as it is. */
export class Fragment {
  constructor(readonly text: string) {}
}

export type Value = string | number | boolean | null | undefined | Fragment;
export type Range = readonly [low: number, high: number];

function literal(value: Value): string {
  if (value instanceof Fragment) return value.text;
  if (typeof value === "string") return `'${value.replaceAll("'", "''").replaceAll("\0", "' || chr(0) || '")}'`;
  if (typeof value === "boolean") return String(value);
  return Number.isFinite(value) ? String(value) : "NULL";
}

/** Values are written as literals, so the SQL under a figure is exactly what ran and can be pasted anywhere. */
export function fragment(strings: TemplateStringsArray, ...values: Value[]): Fragment {
  const indent = /\n( *)/.exec(strings.join("x"))?.[1] ?? "";
  const parts = strings.map((part) => part.replaceAll(`\n${indent}`, "\n"));
  return new Fragment(parts.reduce((done, next, index) => done + literal(values[index - 1]) + next).trim());
}

/** Joins conditions with AND, one a line, leaving out those that are null. */
export function allOf(...conditions: (Fragment | null)[]): Fragment {
  return new Fragment(conditions.flatMap((condition) => condition?.text ?? []).join("\n  AND ") || "true");
}

/** Null where no range is chosen. `expression` is SQL from the page, never the reader's text. */
export function between(expression: string, range: Range | null): Fragment | null {
  if (!range) return null;
  const [column, [low, high]] = [new Fragment(expression), range];
  if (low === -Infinity) return fragment`${column} <= ${high}`;
  return high === Infinity ? fragment`${column} >= ${low}` : fragment`${column} BETWEEN ${low} AND ${high}`;
}

/** Strings, quoted names and comments, inside which nothing is syntax. */
const QUOTED = /\b[eE]'(?:[^'\\]|\\.)*'|'[^']*'|"[^"]*"|\$(\w*)\$.*?\$\1\$|--[^\n]*|\/\*.*?\*\//gs;
const isComment = (text: string): boolean => /^(--|\/\*)/.test(text);

/** The names that a query may read from, other than those it defines itself. */
export function tablesIn(query: string): string[] {
  const code = query.replace(QUOTED, (text) => (text.startsWith('"') ? text.slice(1, -1) : " "));
  const defined = new Set(Array.from(code.matchAll(/(\w+) AS \(/gi), ([, name]) => name));
  const lists = code.matchAll(
    /\b(?:FROM|JOIN|DESCRIBE|SUMMARIZE|(?:UN)?PIVOT)\s+(?=((?:\w+(?:\s+AS)?(?:\s+\w+)?\s*,\s*)*\w+)\b(?!\())/gi,
  );
  const read = Array.from(lists, ([, list]) => list.split(",").map((item) => item.trim().split(/\s/)[0]));
  return [...new Set(read.flat())].filter((name) => !defined.has(name));
}

/** The script with its comments as blanks, and its strings and quoted names as runs of x. */
export const masked = (script: string): string =>
  script.replace(QUOTED, (text) => (isComment(text) ? " " : "x").repeat(text.length));

/** The statements of a script, without the comments before each. */
export function statementsOf(script: string): string[] {
  return Array.from(masked(script).matchAll(/[^;\s](?:[^;]*[^;\s])?/g), ({ index, 0: { length } }) =>
    script.slice(index, index + length),
  );
}
