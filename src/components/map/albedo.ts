import type { RenderFunction } from "@observablehq/plot";
import { svg } from "../kit/dom.js";
import { addressOf } from "../kit/workshop.js";
import { type Pixels, projectAlbedo } from "./project-albedo.js";
import type { Screen } from "./view.js";

let albedo: Pixels | undefined;
let loading: Promise<void> | undefined;

async function decode(): Promise<void> {
  const image = Object.assign(new Image(), { src: addressOf("_lib/moon-albedo.jpg") });
  await image.decode().catch(() => undefined);
  if (!image.naturalWidth) return;
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  pen?.drawImage(image, 0, 0);
  albedo = pen?.getImageData(0, 0, image.width, image.height);
}

/** Needed for any view but the mean one. Should it fail, the craters stand on a plain disc. */
export const loadAlbedo = (): Promise<void> => (loading ??= decode());

let last: { view: string; address: string } | undefined;

function turnedAddress(map: Pixels, screen: Screen): string {
  const { projection, width } = screen;
  const view = [width, projection.scale(), projection.translate(), projection.rotate()].join();
  if (last?.view === view) return last.address;
  const { data, ...size } = projectAlbedo(map, screen, width < 450 ? 1.5 : 1);
  const canvas = Object.assign(document.createElement("canvas"), size);
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  pen?.putImageData(new ImageData(data, size.width, size.height), 0, 0);
  last = { view, address: canvas.toDataURL("image/jpeg", 0.9) };
  return last.address;
}

/** The albedo map as the screen sees it. The mean view is a file, which scripts/draw-near-side.ts made. */
export function albedoMark(screen: Screen): RenderFunction {
  const { projection, width, height, baseRadiusPx } = screen;
  const [[x, y], r] = [projection.translate(), projection.scale()];
  const isMean = r === baseRadiusPx && projection.rotate().every((degrees) => degrees === 0);
  return () => {
    if (!isMean && !albedo) return null;
    const image =
      isMean || !albedo
        ? { href: addressOf("maps/near-side.jpg"), x: x - r, y: y - r, width: 2 * r, height: 2 * r }
        : { href: turnedAddress(albedo, screen), width, height };
    // A JPEG has no transparency. Equal discs may share an id.
    const id = `disc-${[x, y, r].map(Math.round).join("-")}`;
    return svg`<g><clipPath id=${id}><circle cx=${x} cy=${y} r=${r - 0.5} /></clipPath
      ><image ${image} clip-path="url(#${id})" /></g>`;
  };
}
