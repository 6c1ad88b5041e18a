import type MarkdownIt from "markdown-it";
import { type InputError, inputError } from "../../problems.js";
import type { Page } from "../pages.js";

export type Token = ReturnType<MarkdownIt["parse"]>[number];

/** What the report's plug-ins keep in markdown-it's environment while one page is read. */
export interface PageEnvironment {
  page: Page;
  /** For each line that is parsed, its number in the file. */
  lineNumbers: number[];
  /** Such as "Figure 3.1", by the name of the figure or table. */
  labels: Map<string, string>;
}

export function faultIn({ page, lineNumbers }: PageEnvironment, index: number, cause: string): InputError {
  return inputError("page", `${cause}.`, { file: `${page.slug}.md`, line: lineNumbers[index] });
}
