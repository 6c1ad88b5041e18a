import sharp from "sharp";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { onGrid } from "../image/image.js";
import type { MeasuredCrater, MeasuredCraters } from "../match/measured-craters.js";
import type { MeasuredPoint } from "../measured-picture.js";
import type { Disc } from "../register/disc.js";
import type { Grey } from "./grey.js";

/** Fitted rims are a few kilometres across, and must be seen to lie on their craters. */
const PANEL_SIZES = { terrain: 1000, rim: 2000 };
const MOST_NAMES = 24;
const [CRATER, RIM, STAR] = ["#2ee66b", "#ffd23f", "#4cc9ff"];

/** A view's place in the overlay. */
interface Panel {
  view: Grey;
  left: number;
  width: number;
  height: number;
}

function panelOf(view: Grey, left: number, size: number): Panel {
  const zoom = size / Math.max(view.width, view.height);
  return { view, left, width: Math.round(view.width * zoom), height: Math.round(view.height * zoom) };
}

function placeIn({ view, left, width, height }: Panel, pixel: Vec2): Vec2 {
  const [i, j] = onGrid(view, pixel);
  return [left + ((i + 0.5) * width) / view.width, ((j + 0.5) * height) / view.height];
}

const written = ([x, y]: Vec2): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

function label(text: string, [x, y]: Vec2, colour: string): string {
  const escaped = text.replace(/[^\p{L}\p{N} .+-]/gu, (character) =>
    /\p{C}/u.test(character) ? "" : `&#${character.codePointAt(0)};`,
  );
  const where = `x="${x.toFixed(1)}" y="${y.toFixed(1)}"`;
  return `<text ${where} stroke="#000" stroke-width="3">${escaped}</text><text ${where} fill="${colour}">${escaped}</text>`;
}

const outlineOf = (panel: Panel, rim: readonly Vec2[]): string =>
  `M${rim.map((pixel) => written(placeIn(panel, pixel))).join("L")}Z`;

/** The rims and names of large craters, well apart, which anyone can check by eye. */
function landmarks(panel: Panel, { points, rimOf }: MeasuredCraters, disc: Disc): string[] {
  const chosen: MeasuredCrater[] = [];
  const isLettered = ({ crater }: MeasuredCrater): boolean => / [A-Z]{1,2}$/.test(crater.name ?? "");
  const candidates = points
    .filter((point) => (points.length <= MOST_NAMES || !isLettered(point)) && (point.crater.diameterKm ?? 0) < 130)
    .filter(({ pixel }) => Math.hypot(pixel[0] - disc.xPx, pixel[1] - disc.yPx) < 0.92 * disc.radiusPx)
    .sort((a, b) => (b.crater.diameterKm ?? 0) - (a.crater.diameterKm ?? 0));
  for (const point of candidates) {
    const isClear = ({ pixel }: MeasuredCrater): boolean =>
      Math.hypot(pixel[0] - point.pixel[0], pixel[1] - point.pixel[1]) > 0.25 * disc.radiusPx;
    if (chosen.length < MOST_NAMES && chosen.every(isClear)) chosen.push(point);
  }
  return chosen.map((point) => {
    const { crater, pixel } = point;
    const radii = (crater.diameterKm ?? 0) / 2 / MOON_RADIUS_KM;
    const above = placeIn(panel, [pixel[0], pixel[1] - (radii + 0.012) * disc.radiusPx]);
    return `<path d="${outlineOf(panel, rimOf(point))}" fill="none" stroke="${RIM}"/>${label(crater.name ?? crater.id, above, RIM)}`;
  });
}

/** The Moon with each matched crater marked by a dot, or by its fitted rim, and, where it is tied to stars, the frame beside it with those named. */
export async function overlayJpeg(
  moonView: Grey,
  frameView: Grey,
  craters: MeasuredCraters,
  disc: Disc,
  stars: readonly MeasuredPoint[],
): Promise<Uint8Array> {
  const moon = panelOf(moonView, 0, PANEL_SIZES[craters.measuredBy]);
  const frame = panelOf(frameView, moon.width, PANEL_SIZES.terrain);
  const panels = stars.length > 0 ? [moon, frame] : [moon];
  const [width, height] = [
    panels.reduce((sum, each) => sum + each.width, 0),
    Math.max(...panels.map((each) => each.height)),
  ];
  const dots = craters.points.map(({ pixel }) => `M${written(placeIn(moon, pixel))}m-.8-.8h1.6v1.6h-1.6z`);
  const marks = [
    craters.measuredBy === "rim"
      ? `<path d="${craters.points.map((point) => outlineOf(moon, craters.rimOf(point))).join("")}" fill="none" stroke="${CRATER}" stroke-width="1.2"/>`
      : `<path d="${dots.join("")}" fill="${CRATER}"/>`,
    ...landmarks(moon, craters, disc),
    ...stars.map(({ id, xPx, yPx }, i) => {
      const [x, y] = placeIn(frame, [xPx, yPx]);
      const ring = `<circle cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" r="7" fill="none" stroke="${STAR}"/>`;
      return ring + (i < MOST_NAMES ? label(id, [x, y - 11], STAR) : "");
    }),
  ];
  const style = 'font-family="sans-serif" font-size="13" text-anchor="middle"';
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ${style}>${marks.join("")}</svg>`;
  const layers = await Promise.all(
    panels.map(async ({ view, left, ...size }) => ({
      input: await sharp(view.levels, { raw: { width: view.width, height: view.height, channels: 1 } })
        .resize({ ...size, fit: "fill" })
        .toColourspace("srgb")
        .raw()
        .toBuffer(),
      raw: { ...size, channels: 3 as const },
      left,
      top: 0,
    })),
  );
  return sharp({ create: { width, height, channels: 3, background: "#000" } })
    .composite([...layers, { input: Buffer.from(svg) }])
    .jpeg({ quality: 82, chromaSubsampling: "4:4:4" })
    .toBuffer();
}
