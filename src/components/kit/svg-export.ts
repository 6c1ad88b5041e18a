import { svg } from "./dom.js";

/** A journal's full page width is about 180 mm. */
export const EXPORT_WIDTH_PX = 680;
const NOTE_HEIGHT_PX = 16;

/** Makes a panel independent of the page: no style sheet, no variables, nothing that only a pointer uses. */
function detach(panel: SVGSVGElement): void {
  panel.setAttribute("overflow", panel.matches(".map") ? "hidden" : "visible");
  for (const element of panel.querySelectorAll('style, [aria-label="tip"], .brush')) element.remove();
  for (const element of [panel, ...panel.querySelectorAll("*")]) {
    element.removeAttribute("class");
    for (const attribute of element.attributes) {
      if (attribute.value === "currentColor") attribute.value = "#000";
      if (attribute.value === "var(--paper)") attribute.value = "#fff";
    }
  }
  for (const name of ["style", "font-family"]) panel.removeAttribute(name);
}

/** One SVG document, black on white, with the panels laid out in rows as they are on the page. */
export function svgDocument(panels: SVGSVGElement[], title: string, caption: string, simulated: boolean): string {
  let [x, y, bottom] = [0, 0, 0];
  for (const panel of panels) {
    const [width, height] = ["width", "height"].map((name) => Number(panel.getAttribute(name)));
    if (x + width > EXPORT_WIDTH_PX) [x, y] = [0, bottom];
    detach(panel);
    panel.setAttribute("x", String(x));
    panel.setAttribute("y", String(y));
    x += width;
    bottom = Math.max(bottom, y + height);
  }
  const height = bottom + (simulated ? NOTE_HEIGHT_PX : 0);
  const note = svg`<text x=${EXPORT_WIDTH_PX - 4} y=${height - 4} text-anchor="end" font-size="10">Simulated data</text>`;
  const picture = svg`<svg width=${EXPORT_WIDTH_PX} height=${height} viewBox="0 0 ${EXPORT_WIDTH_PX} ${height}"
    font-family="Helvetica, Arial, sans-serif"><title></title><desc></desc>
    <rect width="100%" height="100%" fill="#fff" />${panels}${simulated ? note : null}</svg>`;
  picture.children[0].textContent = title;
  picture.children[1].textContent = caption;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(picture)}\n`;
}
