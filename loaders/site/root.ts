// Framework wants every page in one root folder, and writes its cache there. An installed package must not be written
// to, and an author's pages live in the campaign; so both are copied into a work folder.
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join, posix } from "node:path";
import { transformSync } from "esbuild";
import { parse } from "yaml";
import { authorFiles } from "../campaign/author-files.js";
import { Folder } from "../campaign/folder.js";
import { decodeText } from "../formats/text/decode.js";
import { inputError } from "../problems.js";
import { PACKAGE_ROOT } from "../reference/paths.js";
import { CODE_FOLDER } from "../stages/cache.js";
import { SOURCE_FOLDER } from "./pages.js";
import { createWorkFolder, filesIn, writeInto } from "./work-folder.js";

/** Compiled code needs no TypeScript, and a loader starts sooner without it. */
const isCompiled = basename(CODE_FOLDER) === "dist";
const compiled = (path: string): string => transformSync(readFileSync(path, "utf8"), { loader: "ts" }).code;

/** A folder like a checkout, with no pages yet. In it `selenet` is this package, and libraries are found as from here. */
export function createProject(): string {
  const work = createWorkFolder();
  const project = join(work, "project");
  mkdirSync(join(project, "src"), { recursive: true });
  const libraries = (createRequire(import.meta.url).resolve.paths("d3") ?? []).filter(existsSync);
  for (const [index, folder] of libraries.slice(0, 2).entries())
    symlinkSync(folder, join([project, work][index], "node_modules"), "junction");
  symlinkSync(CODE_FOLDER, join(project, "loaders"), "junction");
  writeInto(
    project,
    "package.json",
    JSON.stringify({ name: "selenet", type: "module", exports: "./loaders/index.js" }),
  );
  writeInto(project, "observablehq.config.js", compiled(join(PACKAGE_ROOT, "observablehq.config.ts")));
  return project;
}

/** The author's files by name, before the campaign is read. Reading it says what is wrong with its settings. */
export function authorFilesOf(campaign: string): Map<string, string> {
  const { path, settingsPath } = new Folder(campaign);
  let pages: string[] = [];
  try {
    const { paper } = parse(decodeText(readFileSync(settingsPath), "", null).text, { schema: "failsafe" });
    pages = [paper.pages ?? []].flat().map((page: string) => posix.normalize(page.replaceAll("\\", "/")));
  } catch {
    // It has none.
  }
  return new Map(authorFiles(path, pages).map((name) => [name, join(path, name)]));
}

/** Makes `root` hold src/ and the author's files. Framework's preview follows whatever is written, so nothing is written needlessly. */
export function fillRoot(root: string, authors: ReadonlyMap<string, string>): void {
  const files = new Map<string, Buffer>();
  for (const name of filesIn(SOURCE_FOLDER)) {
    const path = join(SOURCE_FOLDER, name);
    if (isCompiled && /^(?!components\/).*\.ts$/.test(name))
      files.set(name.replace(/ts$/, "js"), Buffer.from(compiled(path)));
    else files.set(name, readFileSync(path));
  }
  const taken = new Set([...files.keys()].map((name) => name.replace(/\.[jt]s$/, "")));
  for (const [file, path] of authors) {
    if (taken.has(file.replace(/\.[jt]s$/, "")))
      throw inputError("page", "the report has a file of this name; rename it.", { file });
    files.set(file, readFileSync(path));
  }
  for (const name of filesIn(root)) if (!files.has(name)) rmSync(join(root, name));
  for (const [name, bytes] of files) {
    if (!existsSync(join(root, name)) || !bytes.equals(readFileSync(join(root, name)))) writeInto(root, name, bytes);
  }
}
