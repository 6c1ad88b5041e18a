// Framework's configuration, as `selenet report` and observablehq.config.ts share it.
import type { Surround } from "../surround.js";
import { type MarkdownOptions, reportMarkdown } from "./markdown.js";

interface Place {
  path: string;
  data: { sql?: unknown };
}

/** Without `surround`, the pages are built bare. */
export function specificationOf(options: MarkdownOptions, surround?: (slug: string) => Surround): object {
  const part =
    (name: keyof Surround) =>
    ({ path, data }: Place): string | null => {
      // The surround declares these tables. Framework would answer them with a DuckDB from the internet.
      delete data.sql;
      return surround ? (options.fill?.(surround(path.slice(1))[name], path) ?? null) : null;
    };
  return {
    title: "{{title}}",
    pages: options.pages.map(({ slug, name }) => ({ name, path: `/${slug}` })),
    head: part("head"),
    header: part("header"),
    footer: part("footer"),
    markdownIt: reportMarkdown(options),
    style: "style/index.css",
    sidebar: false,
    pager: false,
    toc: { label: "On this page" },
    typographer: true,
    // The default fetches a font from the internet.
    globalStylesheets: [],
    // Links then work on a server that does not guess extensions.
    preserveExtension: true,
  };
}
