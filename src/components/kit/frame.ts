// Fills the numbered frames that the build puts in a page.
import { html, required } from "./dom.js";
import type { Rows } from "./rows.js";
import { type Drawing, type Layout, NARROW_SCREEN, sheetOf } from "./sheet.js";
import { markFilled } from "./staleness.js";
import type { GridOptions } from "./tables.js";
import { showTools, type Sources } from "./tools.js";
import { workshop } from "./workshop.js";

const frameOf = (name: string): HTMLElement => required(document, `#exhibit-${name}`);

const redraws = new Map<Element, () => void>();
const narrowScreen = workshop ? undefined : matchMedia(NARROW_SCREEN);
narrowScreen?.addEventListener("change", () => redraws.forEach((redraw) => redraw()));

export interface FigureOptions {
  /** Shown where the queries found no rows. */
  nothing?: string;
  /** Called in a browser after each drawing, with the element that stays and the sheet that it now holds. */
  onDrawn?(body: HTMLElement, layout: Layout): void;
}

/** Shows a figure, or the sentence `nothing` where its queries found no rows. */
export function figure(name: string, sources: Sources, drawing: Drawing, options: string | FigureOptions = {}): void {
  const { nothing = "There is nothing to draw.", onDrawn } =
    typeof options === "string" ? { nothing: options } : options;
  const frame = frameOf(name);
  const body = required(frame, ".exhibit");
  const sheet = (layout: Layout): HTMLElement => sheetOf(drawing, layout, frame.getAttribute("data-label") ?? "");

  if ((Array.isArray(sources) ? [sources] : Object.values(sources)).every((rows) => rows.length === 0)) {
    redraws.delete(body);
    body.replaceChildren(html`<p class="nothing">${nothing}</p>`);
    showTools(frame, sources);
    return markFilled(frame);
  }
  if (workshop) {
    const [wide, narrow] = [sheet("wide"), sheet("narrow")];
    // The style sheet chooses between them. Without one, a reader still sees each figure once.
    narrow.setAttribute("hidden", "");
    body.replaceChildren(wide, narrow);
    return showTools(frame, sources, () => wide);
  }
  const draw = (): void => {
    // A brush that left the page in mid-drag would measure the pointer from the wrong corner.
    if (body.querySelector(".brush.dragging")) {
      return addEventListener("pointerup", () => requestAnimationFrame(() => redraws.get(body)?.()), { once: true });
    }
    const layout = narrowScreen?.matches ? "narrow" : "wide";
    body.replaceChildren(sheet(layout));
    onDrawn?.(body, layout);
  };
  redraws.set(body, draw);
  draw();
  showTools(frame, sources, () => sheet("wide"));
  markFilled(frame);
}

/** Shows a table made from `rows`, or the sentence `nothing`. The keyboard keeps its place when the table is replaced. */
export function table<Item extends object>(
  name: string,
  rows: Rows<Item>,
  layout: (rows: Rows<Item>, options: GridOptions) => HTMLElement,
  nothing = "There is nothing to list.",
): void {
  const frame = frameOf(name);
  const body = required(frame, ".exhibit");
  const focused = workshop ? undefined : body.querySelector<HTMLElement>(":focus")?.dataset.key;
  body.replaceChildren(rows.length > 0 ? layout(rows, { name }) : html`<p class="nothing">${nothing}</p>`);
  if (focused) body.querySelector<HTMLElement>(`[data-key="${CSS.escape(focused)}"]`)?.focus();
  showTools(frame, rows);
  markFilled(frame);
}
