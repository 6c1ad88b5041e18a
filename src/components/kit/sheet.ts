// A figure is drawn at one of two widths and scaled to its column, so what the build drew is what the page draws again.
import { element } from "./dom.js";

export interface Canvas {
  width: number;
}

/** Draws a figure's panels, which flow in rows. */
export type Drawing = (canvas: Canvas) => SVGSVGElement[];

export const WIDTHS_PX = { wide: 720, narrow: 360 };
export type Layout = keyof typeof WIDTHS_PX;

/** As in style/exhibits.css. */
export const NARROW_SCREEN = "screen and (max-width: 560px)";

/** A panel's size as it was drawn. */
export function sizeOf(panel: Element): [width: number, height: number] {
  const [, , width, height] = (panel.getAttribute("viewBox") ?? "").split(/[ ,]+/).map(Number);
  return [width, height];
}

/** The panels of a drawing, ready for the page. */
export function sheetOf(drawing: Drawing, layout: Layout, label: string): HTMLElement {
  const panels = drawing({ width: WIDTHS_PX[layout] });
  for (const panel of panels) {
    panel.setAttribute("width", `${Math.floor((1e4 * sizeOf(panel)[0]) / WIDTHS_PX[layout]) / 100}%`);
    panel.setAttribute("role", "img");
    if (!panel.hasAttribute("aria-label")) panel.setAttribute("aria-label", label);
    for (const name of ["height", "font-family"]) panel.removeAttribute(name);
    // Each of Plot's style sheets would restyle the whole page; ours does their work.
    panel.querySelector("style")?.remove();
  }
  return element("div", `sheet ${layout}`, panels);
}
