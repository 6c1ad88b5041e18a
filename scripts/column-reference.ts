import type { TableDeclaration } from "../loaders/schema/declare.js";
import { PLANNING_SCHEMA, SCHEMA } from "../loaders/schema/index.js";

const MARKER = "<!-- The rest is made by `npm run docs` from loaders/schema/. -->";

function section([name, { description, columns }]: [string, TableDeclaration]): string {
  const rows = Object.entries(columns).map(([column, { type, nullable, unit, description: meaning }]) => {
    const cells = [`\`${column}\``, `${type}${nullable ? "?" : ""}`, unit && `\`${unit}\``, meaning];
    return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`;
  });
  return `### ${name}\n\n${description}\n\n| Column | Type | Unit | Meaning |\n| --- | --- | --- | --- |\n${rows.join("")}`;
}

/** docs/output-tables.md, with everything after its marker made afresh. */
export function withColumnReference(page: string): string {
  const links = (schema: object): string =>
    Object.keys(schema)
      .map((name) => `[${name}](#${name})`)
      .join(", ");
  return [
    `${page.split(MARKER)[0]}${MARKER}\n`,
    `A reduction writes ${links(SCHEMA)}. A report adds ${links(PLANNING_SCHEMA)}.\n`,
    ...Object.entries({ ...SCHEMA, ...PLANNING_SCHEMA }).map(section),
  ].join("\n");
}
