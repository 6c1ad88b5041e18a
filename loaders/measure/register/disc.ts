import { timesVector, tryInverse } from "../../maths/small.js";
import { blurred } from "../image/blur.js";
import {
  binned,
  blankLike,
  type Box,
  boxAround,
  type Grid,
  largestOf,
  type Image,
  quantiles,
  storedOf,
  vertexAt,
  wholeOf,
} from "../image/image.js";

/** In stored pixels. */
export interface Disc {
  xPx: number;
  yPx: number;
  radiusPx: number;
}

/** A place where brightness changes fastest, and the unit vector towards the brighter side. */
interface Edge {
  x: number;
  y: number;
  nx: number;
  ny: number;
  strength: number;
}

const SEARCH_SIZE = 640;
const MOST_EDGES = 4000;
const TRIALS = 40_000;
const MOST_SCORED = 400;
/** A limb's gradient points at the centre to within some 20°. */
const INWARD = 0.94;
const SMALLEST_RADIUS = 4;

/** Three numbers from 0 to 1 that fill the cube evenly as `trial` counts up. They stand in for chance, and repeat. */
export function evenTriple(trial: number): number[] {
  return [(trial * 0.8191725134) % 1, (trial * 0.6710436067) % 1, (trial * 0.5497004779) % 1];
}

function edgesOf(plane: Image): Edge[] {
  const { width, height } = plane;
  const [sky] = quantiles(plane.values, [0.02]);
  // The root keeps the limb of a dim or eclipsed part in play.
  const rooted = blankLike(plane);
  for (let at = 0; at < width * height; at++) {
    const root = plane.values[at] > sky ? Math.sqrt(plane.values[at] - sky) : 0;
    rooted.values[at] = root * Math.sqrt(root);
  }
  const { values } = blurred(rooted, 0.9);
  const slopes = new Float32Array(values.length);
  for (let at = width; at < values.length - width; at++) {
    const gx = values[at + 1] - values[at - 1];
    const gy = values[at + width] - values[at - width];
    slopes[at] = Math.sqrt(gx * gx + gy * gy);
  }
  const least = 0.04 * largestOf(slopes);
  const edges: Edge[] = [];
  for (let y = 2; y < height - 2; y++) {
    for (let x = 2, at = y * width + 2; x < width - 2; x++, at++) {
      const strength = slopes[at];
      if (strength <= least) continue;
      const nx = (values[at + 1] - values[at - 1]) / strength;
      const ny = (values[at + width] - values[at - width]) / strength;
      const step = Math.round(nx) + width * Math.round(ny);
      const [behind, ahead] = [slopes[at - step], slopes[at + step]];
      if (strength <= behind || strength < ahead) continue;
      const shift = vertexAt(slopes, at, step);
      edges.push({ x: x + shift * Math.round(nx), y: y + shift * Math.round(ny), nx, ny, strength });
    }
  }
  return edges.sort((a, b) => b.strength - a.strength).slice(0, MOST_EDGES);
}

/** Least squares on x² + y² = 2ax + 2by + c. */
function circleThrough(edges: readonly Edge[]): Disc | null {
  const [normal, right, { x: x0, y: y0 }] = [new Float64Array(9), new Float64Array(3), edges[0]];
  for (const { x, y } of edges) {
    const row = [2 * (x - x0), 2 * (y - y0), 1];
    for (let i = 0; i < 3; i++) {
      right[i] += row[i] * ((x - x0) ** 2 + (y - y0) ** 2);
      for (let j = 0; j < 3; j++) normal[3 * i + j] += row[i] * row[j];
    }
  }
  const inverse = tryInverse(normal);
  if (!inverse) return null;
  const [a, b, c] = timesVector(inverse, right);
  return { xPx: x0 + a, yPx: y0 + b, radiusPx: Math.sqrt(c + a * a + b * b) };
}

function liesOn({ xPx, yPx, radiusPx }: Disc, { x, y, nx, ny }: Edge): boolean {
  const distance = Math.sqrt((xPx - x) ** 2 + (yPx - y) ** 2);
  return Math.abs(distance - radiusPx) < 0.7 + 0.006 * radiusPx && (xPx - x) * nx + (yPx - y) * ny > INWARD * distance;
}

function scoreOf(disc: Disc, edges: readonly Edge[]): number {
  let sum = 0;
  for (let i = 0; i < edges.length; i++) if (liesOn(disc, edges[i])) sum += edges[i].strength;
  return sum;
}

/** Two edges of one circle lean equally on the chord between them, which costs little to test. */
function couldShareCircle(a: Edge, b: Edge): boolean {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const [fromA, fromB] = [dx * a.nx + dy * a.ny, -dx * b.nx - dy * b.ny];
  return fromA > 0 && fromB > 0 && (fromA - fromB) ** 2 < 0.04 * (dx * dx + dy * dy);
}

/** The circle that most edge lies on, by consensus. */
function bestCircle(edges: readonly Edge[], leastRadius: number, leastArcRad: number): Disc | null {
  let [best, bestScore, scored] = [null as Disc | null, 0, 0];
  for (let trial = 1; trial < TRIALS && scored < MOST_SCORED && edges.length > 8; trial++) {
    // Squared, to favour strong edges.
    const [a, b, c] = evenTriple(trial).map((share) => edges[Math.floor(share ** 2 * edges.length)]);
    if (!couldShareCircle(a, b) || !couldShareCircle(b, c) || !couldShareCircle(a, c)) continue;
    const disc = circleThrough([a, b, c]);
    if (!disc || !(disc.radiusPx > leastRadius && disc.radiusPx < 2 * SEARCH_SIZE) || !liesOn(disc, a)) continue;
    scored++;
    const score = scoreOf(disc, edges);
    if (score > bestScore) [best, bestScore] = [disc, score];
  }
  for (let round = 0; round < 4 && best; round++) {
    const disc: Disc = best;
    const members = edges.filter((edge) => liesOn(disc, edge));
    best = members.length > Math.max(12, leastArcRad * disc.radiusPx) ? circleThrough(members) : null;
  }
  return best;
}

function* circlesIn(picture: Image, box: Box, count: number, leastRadiusPx = 0, leastArcRad = 0.4): Generator<Disc> {
  const bin = Math.ceil(Math.max(box.right - box.left, box.bottom - box.top, 1) / SEARCH_SIZE);
  const small: Image & Grid = binned(picture, bin, box);
  if (Math.min(small.width, small.height) < 12) return;
  let edges = edgesOf(small);
  for (let k = 0; k < count; k++) {
    const disc = bestCircle(edges, Math.max(SMALLEST_RADIUS, leastRadiusPx / bin), leastArcRad);
    if (!disc) break;
    const [xPx, yPx] = storedOf(small, [disc.xPx, disc.yPx]);
    yield { xPx, yPx, radiusPx: disc.radiusPx * bin };
    edges = edges.filter((edge) => !liesOn(disc, edge));
  }
}

/** Circles that may be the Moon's limb, the likeliest first. A halo, a lamp or an eyepiece's rim may come before it. */
export function* findDiscs(picture: Image): Generator<Disc> {
  for (const disc of circlesIn(picture, wholeOf(picture), 4)) {
    const isSmall = disc.radiusPx < 0.15 * Math.max(picture.width, picture.height);
    const [closer] = isSmall
      ? circlesIn(picture, boxAround(picture, [disc.xPx, disc.yPx], 1.5 * disc.radiusPx), 1)
      : [];
    yield closer && Math.abs(closer.radiusPx / disc.radiusPx - 1) < 0.25 ? closer : disc;
  }
}

/** A slower search, part by part, for a dim Moon that brighter things hid from the first. `known` are not given again. */
export function findFainterDiscs(picture: Image, leastRadiusPx: number, known: readonly Disc[]): Disc[] {
  const discs = [...known];
  const halfPx = Math.max(picture.width, picture.height) / 6;
  for (let y = halfPx; y < picture.height && halfPx > leastRadiusPx; y += halfPx) {
    for (let x = halfPx; x < picture.width - 1; x += halfPx) {
      const [disc] = circlesIn(picture, boxAround(picture, [x, y], halfPx), 1, leastRadiusPx, 1.5);
      const isNew = ({ xPx, yPx, radiusPx }: Disc): boolean =>
        Math.hypot(xPx - disc.xPx, yPx - disc.yPx, radiusPx - disc.radiusPx) > 0.03 * radiusPx;
      if (disc && discs.every(isNew)) discs.push(disc);
    }
  }
  return discs.slice(known.length);
}
