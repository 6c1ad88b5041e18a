import { normalizeConfig } from "@observablehq/framework/dist/config.js";
import { transpileJavaScript } from "@observablehq/framework/dist/javascript/transpile.js";
import { parseMarkdown } from "@observablehq/framework/dist/markdown.js";
import { type Page, readPages, SOURCE_FOLDER } from "../pages.js";
import type { Features } from "./sections.js";
import { specificationOf } from "./specification.js";

export interface CellCode {
  /** Framework's compiled call of `define`, with `importModule` in place of `import`. */
  script: string;
}

/** A page as Framework reads it, with its facts not yet filled in. */
export interface ParsedPage extends Page {
  body: string;
  cells: CellCode[];
}

const MARK = "selenet:";

export function parsePages(features: Features): ParsedPage[] {
  const pages = readPages();
  const config = normalizeConfig({ ...specificationOf({ pages, features }), root: SOURCE_FOLDER });
  const resolveImport = (specifier: string): string => MARK + specifier.replace(/^\//, "./");
  return pages.map((page) => {
    const path = `/${page.slug}`;
    const { body, code } = parseMarkdown(page.source, { ...config, path });
    const cells = code.flatMap(({ id, node, mode }) => {
      const script = transpileJavaScript(node, { id, path, mode, resolveImport });
      return { script: script.replaceAll(`import("${MARK}`, 'importModule("') };
    });
    return { ...page, body, cells };
  });
}
