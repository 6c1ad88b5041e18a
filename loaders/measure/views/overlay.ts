import sharp from "sharp";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import { addScaled, localAxes } from "../../maths/vector.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { discOfPoint, type Scene } from "../../surface/scene.js";
import { cratersOnTerrain } from "../gazetteer.js";
import { onGrid } from "../image/plane.js";
import type { MatchedCraters } from "../match/craters.js";
import type { Tie } from "../match/ties.js";
import type { MeasuredPoint } from "../measured-picture.js";
import type { Disc } from "../register/disc.js";
import type { Grey } from "./grey.js";

const PANEL_SIZE = 1000;
const MOST_NAMES = 24;
const [CRATER, RIM, STAR] = ["#2ee66b", "#ffd23f", "#4cc9ff"];

/** A view's place in the overlay. */
interface Panel {
  view: Grey;
  left: number;
  width: number;
  height: number;
}

function panelOf(view: Grey, left: number): Panel {
  const zoom = PANEL_SIZE / Math.max(view.width, view.height);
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

/** The rims and names of large craters, well apart, which anyone can check by eye. */
function landmarks(panel: Panel, { ties, map }: MatchedCraters, scene: Scene, disc: Disc): string[] {
  const craterOf = (tie: Tie): ReturnType<typeof cratersOnTerrain>[number] => cratersOnTerrain()[tie.index];
  const chosen: Tie[] = [];
  const candidates = ties
    .filter((tie) => !/ [A-Z]{1,2}$/.test(craterOf(tie).name ?? " A") && (craterOf(tie).diameterKm ?? 0) < 130)
    .filter(({ pointKm }) => Math.hypot(...discOfPoint(scene, pointKm)) < 0.92)
    .sort((a, b) => (craterOf(b).diameterKm ?? 0) - (craterOf(a).diameterKm ?? 0));
  for (const tie of candidates) {
    const isClear = ({ pixel }: Tie): boolean =>
      Math.hypot(pixel[0] - tie.pixel[0], pixel[1] - tie.pixel[1]) > 0.25 * disc.radiusPx;
    if (chosen.length < MOST_NAMES && chosen.every(isClear)) chosen.push(tie);
  }
  return chosen.map((tie) => {
    const [east, north] = localAxes(tie.pointKm);
    const radiusKm = (craterOf(tie).diameterKm ?? 0) / 2;
    const rim = Array.from({ length: 24 }, (_, k) => {
      const angle = (k * Math.PI) / 12;
      const pointKm = addScaled(
        addScaled(tie.pointKm, east, radiusKm * Math.cos(angle)),
        north,
        radiusKm * Math.sin(angle),
      );
      return written(placeIn(panel, map.pixelOf(discOfPoint(scene, pointKm)) ?? tie.pixel));
    });
    const above = placeIn(panel, [tie.pixel[0], tie.pixel[1] - (radiusKm / MOON_RADIUS_KM + 0.012) * disc.radiusPx]);
    return `<path d="M${rim.join("L")}Z" fill="none" stroke="${RIM}"/>${label(craterOf(tie).name ?? "", above, RIM)}`;
  });
}

/** The Moon with a dot on each matched crater and, where it is tied to stars, the frame beside it with those named. */
export async function overlayJpeg(
  moonView: Grey,
  frameView: Grey,
  matched: MatchedCraters,
  scene: Scene,
  disc: Disc,
  stars: readonly MeasuredPoint[],
): Promise<Uint8Array> {
  const moon = panelOf(moonView, 0);
  const frame = panelOf(frameView, moon.width);
  const panels = stars.length > 0 ? [moon, frame] : [moon];
  const [width, height] = [
    panels.reduce((sum, each) => sum + each.width, 0),
    Math.max(...panels.map((each) => each.height)),
  ];
  const dots = matched.ties.map(({ pixel }) => `M${written(placeIn(moon, pixel))}m-.8-.8h1.6v1.6h-1.6z`);
  const marks = [
    `<path d="${dots.join("")}" fill="${CRATER}"/>`,
    ...landmarks(moon, matched, scene, disc),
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
