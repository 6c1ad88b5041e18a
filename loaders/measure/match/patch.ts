import { type Arena, withArena } from "../../maths/pixels/arena.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { vertexAt } from "../image/image.js";
import type { Comparison } from "./comparison.js";

/** Where the photograph shows a patch of the drawing, less where the drawing has it. In pixels of the comparison. */
export interface PatchMatch {
  offset: Vec2;
  /** The weighted correlation at that offset. */
  score: number;
  /** Of the error ellipse's two axes, if the pixels' residuals were independent. */
  variances: readonly [least: number, most: number];
  /** One noisy estimate of how many pixels share each residual; null where the patch is not whole. */
  sharing: number | null;
  /** How many equal pixels the window is worth. */
  pixels: number;
}

export interface PatchOptions {
  /** The window's weight falls from 1 at its centre, as a parabola, to 0 at this radius. */
  radiusPx: number;
  searchPx: number;
}

const LOBES = 3;
const TAPS = 2 * LOBES;
/** Of the window's weight. With less, the patch tells of somewhere other than its centre. */
const LEAST_COVER = 0.55;
/** Another peak this high, as a share of the best, makes a match doubtful. */
const RIVAL = 0.85;
const SETTLED_PX = 0.03;

function writeLanczosTaps(part: number, to: Float32Array, start: number): void {
  let total = 0;
  for (let k = 0; k < TAPS; k++) {
    const x = Math.PI * (k - LOBES + 1 - part);
    total += to[start + k] = Math.abs(x) < 1e-9 ? 1 : (LOBES * Math.sin(x) * Math.sin(x / LOBES)) / (x * x);
  }
  for (let k = 0; k < TAPS; k++) to[start + k] /= total;
}

/** The eigenvalues of m c mᵀ, where c has the elements xx, xy and yy. */
function axesOf([a, b, c, d]: number[], xx: number, xy: number, yy: number): PatchMatch["variances"] {
  const alongX = a * a * xx + 2 * a * b * xy + b * b * yy;
  const alongY = c * c * xx + 2 * c * d * xy + d * d * yy;
  const spread = Math.hypot((alongX - alongY) / 2, a * c * xx + (a * d + b * c) * xy + b * d * yy);
  return [(alongX + alongY) / 2 - spread, (alongX + alongY) / 2 + spread];
}

/**
 * Matches round patches. Every whole-pixel offset is tried, and the best is then moved until the residual has no part
 * along the drawing's slopes. That condition is linear in the photograph, so neither noise nor a poor drawing pulls
 * the offset towards zero, as they do pull a parabola through a correlation's peak.
 */
class PatchMatcher {
  private readonly results: Float32Array;

  constructor(
    private readonly arena: Arena,
    private readonly comparison: Comparison,
    private readonly options: PatchOptions,
  ) {
    const { seen, drawn, weights } = comparison;
    const room = (2 * Math.ceil(options.radiusPx) + TAPS + 8) ** 2;
    const count = Math.max(2 * TAPS, (2 * options.searchPx + 1) ** 2);
    const planes = [seen, drawn, weights].map(({ values }) => arena.put(values));
    const [work, results] = [arena.floats(6 * room), arena.floats(count)];
    arena.kernel.openPatches(...planes, seen.width, work, room, results);
    this.results = arena.view(results, count);
  }

  match([x, y]: Vec2): PatchMatch | null {
    const { radiusPx, searchPx } = this.options;
    const { width, height } = this.comparison.seen;
    const margin = searchPx + LOBES + 2;
    const [left, top] = [Math.max(margin, Math.ceil(x - radiusPx)), Math.max(margin, Math.ceil(y - radiusPx))];
    const columns = Math.min(width - 1 - margin, Math.floor(x + radiusPx)) - left + 1;
    const rows = Math.min(height - 1 - margin, Math.floor(y + radiusPx)) - top + 1;
    if (columns < radiusPx || rows < radiusPx) return null;
    this.arena.kernel.cutPatch(left, top, columns, rows, x - left, y - top, radiusPx);
    const [weight, weightSquares, drawnSquares] = this.results;
    const cover = weight / (0.5 * Math.PI * radiusPx ** 2);
    if (!(cover >= LEAST_COVER && drawnSquares > 1e-9 * weight)) return null;

    let offset = this.search(weight);
    for (let round = 0; offset && round < 6; round++) {
      const [step, inverse] = this.newtonStep(offset);
      offset = [offset[0] + step[0], offset[1] + step[1]];
      const stepPx = Math.hypot(step[0], step[1]);
      if (!(stepPx < 1.5 && Math.max(Math.abs(offset[0]), Math.abs(offset[1])) < searchPx)) return null;
      if (stepPx >= SETTLED_PX) continue;
      this.arena.kernel.appraisePatch(weight, drawnSquares);
      const [score, xx, xy, yy, turned] = this.results;
      const variances = axesOf(inverse, xx, xy, yy);
      // Turned half round, the residuals keep their grain and lose their tie to the slopes.
      return { offset, score, variances, sharing: cover > 0.98 ? turned : null, pixels: weight ** 2 / weightSquares };
    }
    return null;
  }

  private search(weight: number): Vec2 | null {
    const [scores, { searchPx }] = [this.results, this.options];
    const side = 2 * searchPx + 1;
    this.arena.kernel.scoreOffsets(searchPx, weight);
    let best = 0;
    for (let k = 1; k < side * side; k++) if (scores[k] > scores[best]) best = k;
    const [i, j] = [best % side, Math.floor(best / side)];
    if (!(scores[best] > 0) || Math.min(i, j) === 0 || Math.max(i, j) === side - 1) return null;
    for (let k = side; k < side * (side - 1); k++) {
      const score = scores[k];
      if (score < RIVAL * scores[best] || Math.hypot((k % side) - i, Math.floor(k / side) - j) < 2.5) continue;
      if (score > Math.max(scores[k - 1], scores[k + 1], scores[k - side], scores[k + side])) return null;
    }
    return [i - searchPx + vertexAt(scores, best, 1), j - searchPx + vertexAt(scores, best, side)];
  }

  /** The step, and the inverse of the condition's Jacobian. Both are NaN unless the offset is near a true peak. */
  private newtonStep([dx, dy]: Vec2): [Vec2, number[]] {
    const { results } = this;
    writeLanczosTaps(dx - Math.floor(dx), results, 0);
    writeLanczosTaps(dy - Math.floor(dy), results, TAPS);
    this.arena.kernel.movePatch(Math.floor(dx), Math.floor(dy));
    const [fx, fy, xx, xy, yx, yy] = [results[0], results[1], results[2], results[3], results[4], results[5]];
    // The differences span two pixels, and at the usual band they fall an eighth short of the true slopes.
    const scale = xx > 0 && xx * yy > xy * yx ? 1.75 / (xx * yy - xy * yx) : NaN;
    const inverse = [yy * scale, -xy * scale, -yx * scale, xx * scale];
    return [[-inverse[0] * fx - inverse[1] * fy, -inverse[2] * fx - inverse[3] * fy], inverse];
  }
}

/** One match for each centre; null where the patch is mostly missing, or has no single clear peak. */
export function matchPatches(
  comparison: Comparison,
  centres: readonly Vec2[],
  options: PatchOptions,
): (PatchMatch | null)[] {
  return withArena((arena) => {
    const matcher = new PatchMatcher(arena, comparison, options);
    return centres.map((centre) => matcher.match(centre));
  });
}

/** How many pixels share each residual, from many patches of one comparison. */
export function sharingOf(matches: readonly (PatchMatch | null)[]): number {
  const estimates = matches.flatMap((match) => match?.sharing ?? []).filter(Number.isFinite);
  // With few patches it leans on what the usual band gives.
  return (estimates.reduce((sum, value) => sum + value, 0) + 3 * 10) / (estimates.length + 3);
}
