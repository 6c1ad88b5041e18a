// SELENET_CAMPAIGN names the campaign, or a folder of pictures. `selenet report` and `selenet preview` set it, and run
// `observable build` and `observable preview` with this configuration.
import { fileURLToPath } from "node:url";
import { openProject } from "./loaders/cli/project.js";

const project = await openProject(fileURLToPath(import.meta.url));

export default {
  // This is src/, or a copy of it that also holds the campaign's own pages.
  root: project.root,
  output: project.output,
  title: project.title,
  pages: project.pages,
  // Framework would otherwise publish only the files that a page attaches, and under changing names.
  dynamicPaths: project.files,
  interpreters: project.interpreters,
  markdownIt: project.markdownIt,
  typographer: true,
  head: project.head,
  header: project.header,
  footer: project.footer,
  style: "style/index.css",
  sidebar: false,
  pager: false,
  toc: { label: "On this page" },
  // The default fetches a font from the internet.
  globalStylesheets: [],
  // Links then work on a server that does not guess extensions.
  preserveExtension: true,
  preserveIndex: true,
};
