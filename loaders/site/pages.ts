import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { parse } from "yaml";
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
const BUILT_IN = new Map(Object.entries({ ...FIRST, ...LAST }));

export interface Page {
  /** The name of its file, without `.md`. */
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
function tablesOf(sql: FrontMatter["sql"]): Page["tables"] {
  return Object.entries(sql ?? {}).map(([name, file]) => [name, posix.join("/", String(file)).slice(1)]);
}

export function readPages(): Page[] {
  const found = readdirSync(SOURCE_FOLDER).flatMap((file) => /^([^.].*)\.md$/.exec(file)?.[1] ?? []);
  const own = found.filter((slug) => !BUILT_IN.has(slug) && slug !== "404").sort();
  const pages = [...Object.keys(FIRST), ...own, ...Object.keys(LAST)].flatMap((slug) => {
    const source = readFileSync(join(SOURCE_FOLDER, `${slug}.md`), "utf8");
    const { title, draft, sql } = frontMatterOf(source);
    const name = BUILT_IN.get(slug) ?? String(title ?? /^# +(.+)/m.exec(source)?.[1].trim() ?? slug);
    return draft ? [] : { slug, name, own: own.includes(slug), source, tables: tablesOf(sql) };
  });
  return pages.map((page, index) => ({ ...page, number: index + 1 }));
}
