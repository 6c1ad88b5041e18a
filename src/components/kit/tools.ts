// What stands under a figure or table: its SQL and its downloads.
import { hasChoices } from "./choices.js";
import { csvOf } from "./csv.js";
import { html, required, save } from "./dom.js";
import type { Rows } from "./rows.js";
import { svgDocument } from "./svg-export.js";
import { addressOf, metaOf, workshop } from "./workshop.js";

/** What stands behind a figure: one query, or several by name. */
export type Sources = Rows<object> | Record<string, Rows<object>>;

interface Download {
  label: string;
  file: string;
  content(): Promise<string | Element>;
}

/** Characters that XML cannot hold. */
const NOT_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const isSimulated = (): boolean => document.querySelector(".simulated") !== null;

function captionOf(frame: HTMLElement): string {
  const caption = required(frame, "figcaption").cloneNode(true) as HTMLElement;
  for (const twin of caption.querySelectorAll(".katex-mathml")) twin.remove();
  return (caption.textContent ?? "").trim().replace(/\s+/g, " ");
}

async function saveNow({ file, content }: Download): Promise<void> {
  const made = await content();
  if (typeof made === "string") return save(file, "text/plain", made);
  save(file, "image/svg+xml", new XMLSerializer().serializeToString(made).replace(NOT_XML, "\ufffd"));
}

/** Frames that have been filled more than once. An author's `Inputs` leave no choice in the address. */
const redrawn = new WeakSet<Element>();

/** A link to the file that the build wrote. Once the reader has made a choice, it gives what the page now shows. */
function controlOf(download: Download, frame: HTMLElement, filed: boolean): HTMLElement {
  const { label, file } = download;
  const name = `Download ${frame.getAttribute("data-label")} as ${label}`;
  const onclick = (event: Event): void => {
    if (filed && !hasChoices() && !redrawn.has(frame)) return;
    event.preventDefault();
    void saveNow(download);
  };
  if (!filed) return html`<button type="button" onclick=${onclick} aria-label=${name}>${label}</button>`;
  workshop?.keep(`figures/${file}`, download.content);
  const href = addressOf(`figures/${file}`);
  return html`<a rel="external" href=${href} download onclick=${onclick} aria-label=${name}>${label}</a>`;
}

const builtWithFiles = new WeakMap<Element, boolean>();

/** `wideSheet` is given for a figure that has something to show. */
export function showTools(frame: HTMLElement, sources: Sources, wideSheet?: () => Element): void {
  const tools = required(frame, ".tools");
  if (builtWithFiles.has(frame)) redrawn.add(frame);
  else builtWithFiles.set(frame, tools.querySelector("a[download]") !== null);
  const filed = wideSheet !== undefined && Boolean(workshop ?? builtWithFiles.get(frame));
  const stem = frame.getAttribute("data-file");
  const named: [string, Rows<object>][] = Array.isArray(sources) ? [["", sources]] : Object.entries(sources);

  const filled = named.filter(([, rows]) => rows.length > 0);
  const csvName = (name: string): string => (name === filled[0]?.[0] ? `${stem}.csv` : `${stem}-${name}.csv`);
  const downloads = filled.map(([name, rows], index): Download => ({
    label: index ? `CSV: ${name}` : "CSV",
    file: csvName(name),
    content: async () => csvOf(rows, isSimulated()),
  }));
  // An author's rows need not come from a query.
  const queried = named.filter(([, { sql }]) => sql);
  const queries = queried.flatMap(([, { sql }]) => [
    html`<pre tabindex="0" data-copy="none"><code>${sql}</code></pre>`,
    html`<a rel="external" href=${addressOf(`reproduce.html?${new URLSearchParams({ sql })}#sql-console`)}
      >Open in the SQL console</a
    >`,
  ]);
  if (wideSheet) {
    const picture = (): Promise<Element> =>
      svgDocument(wideSheet(), { title: metaOf("title"), caption: captionOf(frame), simulated: isSimulated() });
    const heading = (name: string, { length }: Rows<object>): string =>
      named.length === 1 ? "" : `-- ${length > 0 ? `The rows of ${csvName(name)}` : `No rows: ${name}`}\n`;
    const script = async (): Promise<string> =>
      queried.map(([name, rows]) => `${heading(name, rows)}${rows.sql};\n`).join("\n");
    downloads.unshift({ label: "SVG", file: `${stem}.svg`, content: picture });
    if (queried.length > 0) downloads.push({ label: "SQL", file: `${stem}.sql`, content: script });
  }

  const open = tools.querySelector("details")?.open ?? false;
  tools.replaceChildren(
    html`<details open=${open} hidden=${queried.length === 0}>
      <summary>Query</summary>
      ${queries}
    </details>`,
    html`<div class="downloads">${downloads.map((download) => controlOf(download, frame, filed))}</div>`,
  );
  frame.setAttribute("aria-busy", "false");
}
