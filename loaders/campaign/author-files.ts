// What an author's pages need besides themselves. It is found by name, without running any of the author's code.
import { readdirSync, readFileSync, realpathSync } from "node:fs";
import { join, posix } from "node:path";
import { isInsideName } from "../formats/inside-name.js";
import { nameInside } from "../reference/paths.js";
import { isFile } from "./settings/paths.js";

/** In a page: an attachment, an import, a link, an attribute, or a file of its front matter. */
const IN_PAGE =
  /(?:FileAttachment\(|\b(?:from|import|resolve)\(?|\b(?:src|href)=)\s*(["'`])(.+?)\1|\]\(<(.+?)>|\]\(([^\s)]+)|^(?: +\w+|style): +["']?(.+?)["']?\s*$/gm;
/** In a module, a style sheet or a data loader: any string. */
const IN_CODE = /(["'`])([^"'`\n]+)\1|url\(([^"')]+)\)/g;
const CODE = /\.(?:[mc]?[jt]sx?|css|py|r|sh|jl|rs|go|java|php)$/i;

function decoded(address: string): string {
  try {
    return decodeURI(address);
  } catch {
    return address;
  }
}

/** The files from which Framework would give `name`: itself, its TypeScript, a loader, or an archive of its folder. */
function sourcesOf(name: string, folder: string): string[] {
  if (!isInsideName(name)) return [];
  if (isFile(join(folder, name))) return [name];
  const parents = name.split("/").map((_, index, parts) => parts.slice(0, index).join("/"));
  const archives = parents
    .slice(1)
    .flatMap((parent) => ["zip", "tar", "tgz", "tar.gz"].map((end) => `${parent}.${end}`));
  return [name, name.replace(/\.js$/, ".ts"), ...archives].flatMap((target) => {
    const parent = posix.dirname(target);
    try {
      const beside = readdirSync(join(folder, parent)).map((file) => posix.join(parent, file));
      const isLoader = (file: string): boolean => CODE.test(file) && file === target + posix.extname(file);
      return beside.filter((file) => file === target || (posix.extname(target) && isLoader(file))).sort();
    } catch {
      return [];
    }
  });
}

/** `pages`, and every file of `folder` that they or their code name. Names are from `folder`, with forward slashes. */
export function authorFiles(folder: string, pages: readonly string[]): string[] {
  const isOwn = (name: string): boolean =>
    isInsideName(name) &&
    isFile(join(folder, name)) &&
    nameInside(realpathSync(folder), realpathSync(join(folder, name))) !== null;
  const found = new Set(pages.filter(isOwn));
  for (const file of found) {
    const pattern = file.endsWith(".md") ? IN_PAGE : CODE.test(file) ? IN_CODE : null;
    for (const [, , ...groups] of pattern ? readFileSync(join(folder, file), "utf8").matchAll(pattern) : []) {
      const address = groups.find(Boolean) ?? "";
      for (const form of new Set([address, decoded(address.replace(/[?#].*/, ""))])) {
        const name = form.startsWith("/") ? posix.normalize(form).slice(1) : posix.join(posix.dirname(file), form);
        // Any other Markdown file would become a page.
        for (const source of sourcesOf(name, folder)) if (isOwn(source) && !/\.md\b/.test(source)) found.add(source);
      }
    }
  }
  return [...found];
}
