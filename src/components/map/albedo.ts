import type { RenderFunction } from "@observablehq/plot";
import { embed } from "../kit/dense.js";
import { svg } from "../kit/dom.js";
import type { Canvas } from "../kit/frame.js";
import type { Screen } from "./view.js";

/** Equirectangular, with 180° W at its left edge. */
async function loadAlbedo(): Promise<ImageData | undefined> {
  const image = Object.assign(new Image(), { src: "_lib/moon-albedo.jpg" });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  pen?.drawImage(image, 0, 0);
  return pen?.getImageData(0, 0, image.width, image.height);
}

// The craters matter more than their background: without it they stand on a plain disc.
const albedo = await loadAlbedo().catch(() => undefined);

/** Interpolated, at a longitude within a turn of zero. */
function brightness(data: Uint8ClampedArray, width: number, height: number, lonRad: number, latRad: number): number {
  const u = (lonRad / (2 * Math.PI) + 1.5) * width - 0.5;
  const v = Math.min(height - 1.001, Math.max(0, (0.5 - latRad / Math.PI) * height - 0.5));
  const column = u | 0;
  const row = v | 0;
  const left = 4 * (row * width + (column % width));
  const right = 4 * (row * width + ((column + 1) % width));
  const top = data[left] + (u - column) * (data[right] - data[left]);
  const bottom = data[left + 4 * width] + (u - column) * (data[right + 4 * width] - data[left + 4 * width]);
  return top + (v - row) * (bottom - top);
}

function project(
  { data: map, width: mapWidth, height: mapHeight }: ImageData,
  { width, height, projection }: Screen,
  density: number,
): ImageData {
  const image = new ImageData(Math.round(width * density), Math.round(height * density));
  const { data, width: columns, height: rows } = image;
  const [x0, y0] = projection.translate().map((pixels) => pixels * density);
  const [lon0, lat0] = projection.rotate().map((degrees) => (-degrees * Math.PI) / 180);
  const [radius, sin, cos] = [projection.scale() * density, Math.sin(lat0), Math.cos(lat0)];
  for (let row = 0, at = 0; row < rows; row++) {
    const y = (y0 - row - 0.5) / radius;
    for (let column = 0; column < columns; column++, at += 4) {
      const x = (column + 0.5 - x0) / radius;
      if (x * x + y * y >= 1) continue;
      const z = Math.sqrt(1 - x * x - y * y);
      const value = brightness(
        map,
        mapWidth,
        mapHeight,
        lon0 + Math.atan2(x, z * cos - y * sin),
        Math.asin(y * cos + z * sin),
      );
      // Softened, so that the craters' colours stand out from it.
      data[at] = data[at + 1] = data[at + 2] = 50 + 0.72 * value;
      data[at + 3] = 255;
    }
  }
  return image;
}

let last: { view: string; image: ImageData } | undefined;

/** The albedo map as the screen sees it. */
export function albedoMark({ vector }: Canvas, screen: Screen): RenderFunction {
  return (_, __, ___, dimensions) => {
    if (!albedo) return null;
    const { projection, width, height } = screen;
    const view = [vector, width, projection.scale(), projection.translate(), projection.rotate()].join();
    if (last?.view !== view) last = { view, image: project(albedo, screen, vector ? 2 : width < 450 ? 1.5 : 1) };
    const canvas = Object.assign(document.createElement("canvas"), {
      width: last.image.width,
      height: last.image.height,
    });
    canvas.getContext("2d")?.putImageData(last.image, 0, 0);
    if (!vector) return embed(canvas, dimensions);
    const image = svg`<image width=${width} height=${height} />`;
    // Older drawing programs know only the xlink form.
    image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", canvas.toDataURL());
    return image;
  };
}
