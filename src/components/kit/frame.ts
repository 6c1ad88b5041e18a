// Fills the numbered frames that the build puts in a page, and gives each its SQL and downloads.
import { csvOf } from "./csv.js";
import { html, required, save } from "./dom.js";
import type { Rows } from "./rows.js";
import { EXPORT_WIDTH_PX, svgDocument } from "./svg-export.js";

export interface Canvas {
  width: number;
  /** True for export and print, where dense marks must be shapes and not pixels. */
  vector: boolean;
}

/** Draws a figure's panels, which flow in rows. */
export type Drawing = (canvas: Canvas) => SVGSVGElement[];

/** What stands behind a figure: one query, or several by name. */
export type Sources = Rows<object> | Record<string, Rows<object>>;

const isSimulated = (): boolean => document.querySelector(".simulated") !== null;
const frameOf = (name: string): HTMLElement => required(document, `#exhibit-${name}`);
const fileNameOf = (frame: HTMLElement): string => (frame.dataset.label ?? "").toLowerCase().replace(/\W/g, "-");

function captionOf(frame: HTMLElement): string {
  const caption = required(frame, "figcaption").cloneNode(true) as HTMLElement;
  for (const twin of caption.querySelectorAll(".katex-mathml")) twin.remove();
  return (caption.textContent ?? "").trim().replace(/\s+/g, " ");
}

function showTools(frame: HTMLElement, sources: Sources, exportSvg?: () => void): void {
  const named: [string, Rows<object>][] = Array.isArray(sources) ? [["", sources]] : Object.entries(sources);
  const button = (label: string, action: () => void): HTMLElement =>
    html`<button type="button" onclick=${action} aria-label="Download ${frame.dataset.label} as ${label}">
      ${label}
    </button>`;
  const downloads = named
    .filter(([, rows]) => rows.length > 0)
    .map(([name, rows]) =>
      button(name ? `CSV: ${name}` : "CSV", () => {
        save(`${fileNameOf(frame)}${name && `-${name}`}.csv`, "text/csv", csvOf(rows, isSimulated()));
      }),
    );
  const queries = named.flatMap(([, { sql }]) => [
    html`<pre tabindex="0"><code>${sql}</code></pre>`,
    html`<a href="reproduce.html?${new URLSearchParams({ sql })}#sql-console">Open in the SQL console</a>`,
  ]);
  const tools = required(frame, ".tools");
  const open = tools.querySelector("details")?.open ?? false;
  tools.replaceChildren(
    ...(named.length > 0
      ? [
          html`<details open=${open}>
            <summary>SQL</summary>
            ${queries}
          </details>`,
        ]
      : []),
    html`<div class="downloads">${downloads}${exportSvg && button("SVG", exportSvg)}</div>`,
  );
  frame.setAttribute("aria-busy", "false");
}

/** Kept up to date here, because asking an element for its width lays the whole page out again. */
const widths = new WeakMap<Element, number>();
const redraws = new Map<Element, (vector?: boolean) => void>();
const resizes = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (widths.get(target) === target.clientWidth) continue;
    widths.set(target, target.clientWidth);
    // Redrawing changes the height, which must not happen while sizes are being reported.
    requestAnimationFrame(() => redraws.get(target)?.());
  }
});

// Paper is finer than a canvas.
addEventListener("beforeprint", () => redraws.forEach((redraw) => redraw(true)));
addEventListener("afterprint", () => redraws.forEach((redraw) => redraw()));

function mount(body: HTMLElement, drawing: Drawing, label: string, vector: boolean): void {
  // A brush that left the page in mid-drag would measure the pointer from the wrong corner.
  if (body.querySelector(".brush.dragging")) {
    addEventListener("pointerup", () => requestAnimationFrame(() => redraws.get(body)?.()), { once: true });
    return;
  }
  if (!widths.has(body)) widths.set(body, body.clientWidth);
  const panels = drawing({ width: widths.get(body) || EXPORT_WIDTH_PX, vector });
  for (const panel of panels) {
    panel.setAttribute("role", "img");
    panel.ariaLabel ??= label;
    // Each of Plot's style sheets would restyle the whole page; ours does their work.
    panel.querySelector("style")?.remove();
  }
  body.replaceChildren(...panels);
}

/** Shows a figure, or the sentence `nothing` where its queries found no rows. Returns the element that holds it. */
export function figure(
  name: string,
  sources: Sources,
  drawing: Drawing,
  nothing = "There is nothing to draw.",
): HTMLElement {
  const frame = frameOf(name);
  const body = required(frame, ".exhibit");
  const all = Array.isArray(sources) ? [sources] : Object.values(sources);
  if (all.length > 0 && all.every((rows) => rows.length === 0)) {
    redraws.delete(body);
    body.replaceChildren(html`<p class="nothing">${nothing}</p>`);
    showTools(frame, sources);
    return body;
  }
  const draw = (vector = false): void => mount(body, drawing, frame.dataset.label ?? "", vector);
  draw();
  redraws.set(body, draw);
  resizes.observe(body);
  showTools(frame, sources, () => {
    const panels = drawing({ width: EXPORT_WIDTH_PX, vector: true });
    const picture = svgDocument(panels, document.title, captionOf(frame), isSimulated());
    save(`${fileNameOf(frame)}.svg`, "image/svg+xml", picture);
  });
  return body;
}

/** Shows a table made from `rows`, or the sentence `nothing`. The keyboard keeps its place when the table is replaced. */
export function table<Item extends object>(
  name: string,
  rows: Rows<Item>,
  layout: (rows: Rows<Item>) => HTMLElement,
  nothing = "There is nothing to list.",
): void {
  const frame = frameOf(name);
  const body = required(frame, ".exhibit");
  const focused = body.querySelector<HTMLElement>(":focus")?.dataset.key;
  body.replaceChildren(rows.length > 0 ? layout(rows) : html`<p class="nothing">${nothing}</p>`);
  if (focused) body.querySelector<HTMLElement>(`[data-key="${CSS.escape(focused)}"]`)?.focus();
  showTools(frame, rows);
}
