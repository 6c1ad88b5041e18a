// `selenet report` runs Framework with this file (loaders/site/framework.ts). Names in double braces are
// filled in afterwards with facts of the campaign, so that a user's text never meets Markdown or a script.

/** In reading order, which also numbers the figures. */
const pages = [
  { name: "Overview", path: "/index" },
  { name: "Method", path: "/method" },
  { name: "Librations", path: "/librations" },
  { name: "Plates", path: "/plates" },
  { name: "Residuals", path: "/residuals" },
  { name: "Craters", path: "/craters" },
  { name: "Figure", path: "/figure" },
  { name: "Reproduce", path: "/reproduce" },
];

// The policy holds the SQL console to this site too. Browsers refuse modules to a page opened as a file.
const head = `<meta http-equiv="Content-Security-Policy" content="default-src 'self' blob: data: 'unsafe-inline' 'unsafe-eval'">
<link rel="icon" href="data:,">
<link rel="stylesheet external" href="_lib/katex/katex.min.css">
<script>if (location.protocol === "file:") document.documentElement.classList.add("opened-as-file");</script>`;

function header({ path }: { path: string }): string {
  const links = pages.map(
    (page) => `<a href="${page.path}"${page.path === path ? ' aria-current="page"' : ""}>${page.name}</a>`,
  );
  return `<a class="skip" rel="external" href="#observablehq-main">Skip to the text</a>
<nav aria-label="Pages">${links.join("")}</nav>
{{banner}}
<noscript><p class="failure">The figures are drawn by JavaScript, which is switched off.</p></noscript>
<p class="failure file-only">The figures cannot be drawn, because browsers do not run DuckDB in a page opened as a file.
Serve this folder with any web server, or use <code>selenet preview</code>.</p>`;
}

export default {
  root: "src",
  title: "{{title}}",
  pages,
  head,
  header,
  footer: "{{title}}. Reduced by selenet {{version}}; report built with Observable Framework.",
  style: "style/index.css",
  sidebar: false,
  toc: { label: "On this page" },
  typographer: true,
  // The default fetches a font from the internet.
  globalStylesheets: [],
  // Links then work on a server that does not guess extensions.
  preserveExtension: true,
};
