import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { parse } from "yaml";
import type { BuiltInPage } from "../campaign/settings/paper.js";
import { PACKAGE_ROOT } from "../reference/paths.js";

export const SOURCE_FOLDER: string = join(PACKAGE_ROOT, "src");

/** The page that is made of all the others. */
export const PAPER = "print";

/** In reading order, which also numbers the figures. An author's own pages come between the two lists. */
const FIRST = {
  index: "Overview",
  method: "Method",
  photographs: "Photographs",
  librations: "Librations",
  plates: "Plates",
  residuals: "Residuals",
  craters: "Craters",
  figure: "Figure",
};
const LAST = { reproduce: "Reproduce", [PAPER]: "Print" };
const BUILT_IN = new Map(Object.entries({ ...FIRST, ...LAST } satisfies Record<BuiltInPage, string>));

export interface Page {
  /** Its file, from the root and without `.md`. */
  slug: string;
  name: string;
  number: number;
  /** Whether an author added it. */
  own: boolean;
  source: string;
  /** The files that its front matter names under `sql`, by table. */
  tables: [name: string, file: string][];
}

interface FrontMatter {
  title?: string;
  draft?: boolean;
  sql?: Record<string, string>;
}

function frontMatterOf(source: string): FrontMatter {
  try {
    return parse(/^---\r?\n(.*?)^---/ms.exec(source)?.[1] ?? "") ?? {};
  } catch {
    // Framework says what is wrong with it.
    return {};
  }
}

/** Framework's `sql` front matter, with each file by its address in the site. */
function tablesOf(slug: string, sql: FrontMatter["sql"]): Page["tables"] {
  return Object.entries(sql ?? {}).map(([name, file]) => [
    name,
    posix.resolve("/", posix.dirname(slug), String(file)).slice(1),
  ]);
}

/** The pages in Framework's root folder. `listed` are the files that the campaign names, in its order. */
export function readPages(root: string, listed: readonly string[] = []): Page[] {
  const found = readdirSync(root).flatMap((file) => /^([^.].*)\.md$/.exec(file)?.[1] ?? []);
  const others = found.filter((slug) => !BUILT_IN.has(slug) && slug !== "404").sort();
  const own = [...new Set([...listed.map((file) => file.slice(0, -".md".length)), ...others])];
  const pages = [...Object.keys(FIRST), ...own, ...Object.keys(LAST)].flatMap((slug) => {
    const source = readFileSync(join(root, `${slug}.md`), "utf8").replace(/^\ufeff/, "");
    const { title, draft, sql } = frontMatterOf(source);
    const name = BUILT_IN.get(slug) ?? String(title ?? /^# +(.+)/m.exec(source)?.[1].trim() ?? slug);
    return draft ? [] : { slug, name, own: own.includes(slug), source, tables: tablesOf(slug, sql) };
  });
  return pages.map((page, index) => ({ ...page, number: index + 1 }));
}
