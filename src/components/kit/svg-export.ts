import type { Crop } from "./workshop-types.js";
import { INK, PAPER } from "./colours.js";
import { svg } from "./dom.js";
import { sizeOf, WIDTHS_PX } from "./sheet.js";
import { workshop } from "./workshop.js";

/** A journal's full page width is about 180 mm. */
const EXPORT_WIDTH_PX = 680;
const NOTE_HEIGHT_PX = 16;
const FIXED_COLOURS = new Map([
  [INK, "#000"],
  [PAPER, "#fff"],
]);

/** Makes a panel independent of the page: no style sheet, no variables, nothing that only a pointer uses. */
function detach(panel: Element): void {
  panel.setAttribute("overflow", panel.matches(".map") ? "hidden" : "visible");
  for (const element of panel.querySelectorAll('[aria-label="tip"], .brush')) element.remove();
  for (const element of [panel, ...panel.querySelectorAll("*")]) {
    element.removeAttribute("class");
    for (const name of ["fill", "stroke"]) {
      const colour = FIXED_COLOURS.get(element.getAttribute(name) ?? "");
      if (colour) element.setAttribute(name, colour);
    }
  }
}

async function pictureInBrowser(address: string, crop: Crop | null): Promise<string> {
  const image = Object.assign(new Image(), { src: address });
  await image.decode();
  const { left, top, width, height, scale } = crop ?? {
    left: 0,
    top: 0,
    width: image.width,
    height: image.height,
    scale: 1,
  };
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  canvas.getContext("2d")?.drawImage(image, left, top, width, height, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/jpeg", 0.9);
}

/** Puts the picture itself in place of its address; with `data-crop`, only the part that shows. */
async function embed(image: Element): Promise<void> {
  const address = image.getAttribute("href") ?? "";
  const crop: Crop | null = JSON.parse(image.getAttribute("data-crop") ?? "null");
  const data = address.startsWith("data:") ? address : await (workshop?.picture ?? pictureInBrowser)(address, crop);
  const box = crop ? { x: crop.left, y: crop.top, width: crop.width, height: crop.height } : {};
  for (const [name, value] of Object.entries(box)) image.setAttribute(name, String(value));
  for (const name of ["href", "data-crop"]) image.removeAttribute(name);
  // Older drawing programs know only the xlink form.
  image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", data);
}

export interface Legend {
  title: string;
  caption: string;
  simulated: boolean;
}

/** One SVG document, black on white, with the panels of a wide sheet laid out as they are on the page. */
export async function svgDocument(sheet: Element, { title, caption, simulated }: Legend): Promise<SVGSVGElement> {
  const panels = Array.from(sheet.children, (panel) => panel.cloneNode(true) as Element);
  let [x, y, bottom] = [0, 0, 0];
  for (const panel of panels) {
    const [width, height] = sizeOf(panel);
    if (x + width > WIDTHS_PX.wide) [x, y] = [0, bottom];
    detach(panel);
    for (const [name, value] of Object.entries({ x, y, width, height })) panel.setAttribute(name, String(value));
    x += width;
    bottom = Math.max(bottom, y + height);
  }
  const [width, height] = [WIDTHS_PX.wide, bottom + (simulated ? NOTE_HEIGHT_PX : 0)];
  const note = svg`<text x=${width - 4} y=${height - 4} text-anchor="end" font-size="10">Simulated data</text>`;
  const picture = svg`<svg width=${EXPORT_WIDTH_PX} height=${Math.ceil((height * EXPORT_WIDTH_PX) / width)}
    viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif"><title></title><desc></desc>
    <rect width=${width} height=${height} fill="#fff" />${panels}${simulated ? note : null}</svg>`;
  picture.children[0].textContent = title;
  picture.children[1].textContent = caption;
  await Promise.all(Array.from(picture.querySelectorAll("image"), embed));
  return picture;
}
