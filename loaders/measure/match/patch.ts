import type { Vec2 } from "../../sky/tangent-plane.js";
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

const LOBES = 3;
const TAPS = 2 * LOBES;
/** Of the window's weight. With less, the patch tells of somewhere other than its centre. */
const LEAST_COVER = 0.55;
/** Another peak this high, as a share of the best, makes a match doubtful. */
const RIVAL = 0.85;
const SETTLED_PX = 0.03;

function lanczosTaps(part: number): number[] {
  const taps = Array.from({ length: TAPS }, (_, k) => {
    const x = Math.PI * (k - LOBES + 1 - part);
    return Math.abs(x) < 1e-9 ? 1 : (LOBES * Math.sin(x) * Math.sin(x / LOBES)) / (x * x);
  });
  const total = taps.reduce((sum, tap) => sum + tap);
  return taps.map((tap) => tap / total);
}

/**
 * Matches round patches. Every whole-pixel offset is tried, and the best is then moved until the residual has no part
 * along the drawing's slopes. That condition is linear in the photograph, so neither noise nor a poor drawing pulls
 * the offset towards zero, as they do pull a parabola through a correlation's peak.
 */
export class PatchMatcher {
  // The patch: its rectangle, then its window, drawing and slopes, each with what a gain and a level explain taken out.
  private left = 0;
  private top = 0;
  private columns = 0;
  private rows = 0;
  private totalWeight = 0;
  private drawnSquares = 0;
  private whole = false;
  private readonly weight: Float32Array;
  private readonly drawn: Float32Array;
  private readonly slopeX: Float32Array;
  private readonly slopeY: Float32Array;
  /** The photograph at the offset in hand, with a border of one pixel. */
  private readonly moved: Float32Array;
  private readonly halfMoved: Float32Array;
  private readonly scores: Float32Array;

  constructor(
    private readonly comparison: Comparison,
    private readonly radiusPx: number,
    private readonly searchPx: number,
  ) {
    const room = (2 * Math.ceil(radiusPx) + TAPS + 4) ** 2;
    this.weight = new Float32Array(room);
    this.drawn = new Float32Array(room);
    this.slopeX = new Float32Array(room);
    this.slopeY = new Float32Array(room);
    this.moved = new Float32Array(room);
    this.halfMoved = new Float32Array(room);
    this.scores = new Float32Array((2 * searchPx + 1) ** 2);
  }

  /** Null where the patch is mostly missing, or has no single clear peak. */
  match(centre: Vec2): PatchMatch | null {
    let offset = this.cut(centre[0], centre[1]) ? this.search() : null;
    for (let round = 0; offset && round < 6; round++) {
      this.move(offset[0], offset[1]);
      const [step, jacobian] = this.newtonStep();
      offset = [offset[0] + step[0], offset[1] + step[1]];
      const stepPx = Math.hypot(step[0], step[1]);
      if (!(stepPx < 1.5 && Math.max(Math.abs(offset[0]), Math.abs(offset[1])) < this.searchPx)) return null;
      if (stepPx < SETTLED_PX) return this.appraise(offset, jacobian);
    }
    return null;
  }

  private cut(x: number, y: number): boolean {
    const { weight, drawn, slopeX, slopeY, radiusPx } = this;
    const { width, height, values } = this.comparison.drawn;
    const usable = this.comparison.weights.values;
    const margin = this.searchPx + LOBES + 2;
    const left = (this.left = Math.max(margin, Math.ceil(x - radiusPx)));
    const top = (this.top = Math.max(margin, Math.ceil(y - radiusPx)));
    const columns = (this.columns = Math.min(width - 1 - margin, Math.floor(x + radiusPx)) - left + 1);
    const rows = (this.rows = Math.min(height - 1 - margin, Math.floor(y + radiusPx)) - top + 1);
    if (columns < radiusPx || rows < radiusPx) return false;

    const perSquare = 1 / radiusPx ** 2;
    let total = 0;
    let sum = 0;
    let sumX = 0;
    let sumY = 0;
    for (let j = 0, k = 0; j < rows; j++) {
      const rest = 1 - (top + j - y) * (top + j - y) * perSquare;
      for (let i = 0, at = (top + j) * width + left; i < columns; i++, at++, k++) {
        const taper = rest - (left + i - x) * (left + i - x) * perSquare;
        const w = (weight[k] = taper > 0 ? taper * usable[at] : 0);
        total += w;
        sum += w * (drawn[k] = values[at]);
        sumX += w * (slopeX[k] = values[at + 1] - values[at - 1]);
        sumY += w * (slopeY[k] = values[at + width] - values[at - width]);
      }
    }
    const cover = total / (0.5 * Math.PI * radiusPx ** 2);
    if (cover < LEAST_COVER) return false;

    const mean = sum / total;
    let squares = 0;
    let alongX = 0;
    let alongY = 0;
    for (let k = 0; k < rows * columns; k++) {
      const weighted = weight[k] * (drawn[k] -= mean);
      squares += weighted * drawn[k];
      alongX += weighted * slopeX[k];
      alongY += weighted * slopeY[k];
    }
    const levelX = sumX / total;
    const levelY = sumY / total;
    const gainX = alongX / squares;
    const gainY = alongY / squares;
    for (let k = 0; k < rows * columns; k++) {
      slopeX[k] = weight[k] * (slopeX[k] - levelX - gainX * drawn[k]);
      slopeY[k] = weight[k] * (slopeY[k] - levelY - gainY * drawn[k]);
    }
    this.totalWeight = total;
    this.drawnSquares = squares;
    this.whole = cover > 0.98;
    return squares > 1e-9 * total;
  }

  /** In proportion to the correlation at a whole-pixel offset, from every other row and column. */
  private roughScore(dx: number, dy: number): number {
    const { weight, drawn, columns, rows } = this;
    const { width, values } = this.comparison.seen;
    let product = 0;
    let sum = 0;
    let squares = 0;
    for (let j = 1; j < rows; j += 2) {
      let at = (this.top + j + dy) * width + this.left + dx + 1;
      for (let k = j * columns + 1, end = (j + 1) * columns; k < end; k += 2, at += 2) {
        const weighted = weight[k] * values[at];
        product += weighted * drawn[k];
        sum += weighted;
        squares += weighted * values[at];
      }
    }
    return product / Math.sqrt(Math.abs(squares - (4 * sum * sum) / this.totalWeight) + 1e-20);
  }

  private search(): Vec2 | null {
    const { scores, searchPx } = this;
    const side = 2 * searchPx + 1;
    let best = 0;
    for (let k = 0; k < scores.length; k++) {
      scores[k] = this.roughScore((k % side) - searchPx, Math.floor(k / side) - searchPx);
      if (scores[k] > scores[best]) best = k;
    }
    const [i, j] = [best % side, Math.floor(best / side)];
    if (!(scores[best] > 0) || Math.min(i, j) === 0 || Math.max(i, j) === side - 1) return null;
    for (let k = side; k < scores.length - side; k++) {
      const score = scores[k];
      if (score < RIVAL * scores[best] || Math.hypot((k % side) - i, Math.floor(k / side) - j) < 2.5) continue;
      if (score > Math.max(scores[k - 1], scores[k + 1], scores[k - side], scores[k + side])) return null;
    }
    const vertex = (step: number): number =>
      (0.5 * (scores[best - step] - scores[best + step])) /
      (scores[best - step] + scores[best + step] - 2 * scores[best]);
    return [i - searchPx + (vertex(1) || 0), j - searchPx + (vertex(side) || 0)];
  }

  private move(dx: number, dy: number): void {
    const { moved, halfMoved } = this;
    const { width, values } = this.comparison.seen;
    const columns = this.columns + 2;
    const rows = this.rows + 2;
    const corner = (this.top + Math.floor(dy) - LOBES) * width + this.left + Math.floor(dx) - LOBES;
    let [a, b, c, d, e, f] = lanczosTaps(dx - Math.floor(dx));
    for (let j = 0, k = 0; j < rows + TAPS - 1; j++) {
      for (let at = corner + j * width, end = at + columns; at < end; at++, k++) {
        const early = a * values[at] + b * values[at + 1] + c * values[at + 2];
        halfMoved[k] = early + d * values[at + 3] + e * values[at + 4] + f * values[at + 5];
      }
    }
    [a, b, c, d, e, f] = lanczosTaps(dy - Math.floor(dy));
    for (let k = 0; k < rows * columns; k++) {
      const early = a * halfMoved[k] + b * halfMoved[k + columns] + c * halfMoved[k + 2 * columns];
      moved[k] =
        early + d * halfMoved[k + 3 * columns] + e * halfMoved[k + 4 * columns] + f * halfMoved[k + 5 * columns];
    }
  }

  /** The step, and the inverse of the condition's Jacobian. Both are NaN unless the offset is near a true peak. */
  private newtonStep(): [Vec2, number[]] {
    const { moved, slopeX, slopeY, columns, rows } = this;
    const stride = columns + 2;
    let [fx, fy, xx, xy, yx, yy] = [0, 0, 0, 0, 0, 0];
    for (let j = 0, k = 0; j < rows; j++) {
      for (let at = (j + 1) * stride + 1, end = at + columns; at < end; at++, k++) {
        const across = moved[at + 1] - moved[at - 1];
        const down = moved[at + stride] - moved[at - stride];
        fx += slopeX[k] * moved[at];
        fy += slopeY[k] * moved[at];
        xx += slopeX[k] * across;
        xy += slopeX[k] * down;
        yx += slopeY[k] * across;
        yy += slopeY[k] * down;
      }
    }
    // The differences span two pixels, and at the usual band they fall an eighth short of the true slopes.
    const scale = xx > 0 && xx * yy > xy * yx ? 1.75 / (xx * yy - xy * yx) : NaN;
    const inverse = [yy * scale, -xy * scale, -yx * scale, xx * scale];
    return [[-inverse[0] * fx - inverse[1] * fy, -inverse[2] * fx - inverse[3] * fy], inverse];
  }

  private appraise(offset: Vec2, [a, b, c, d]: number[]): PatchMatch {
    const { moved, halfMoved: seen, weight, drawn, slopeX, slopeY, columns, rows, totalWeight } = this;
    let [sum, squares, product, weightSquares] = [0, 0, 0, 0];
    for (let j = 0, k = 0; j < rows; j++) {
      for (let at = (j + 1) * (columns + 2) + 1, end = at + columns; at < end; at++, k++) {
        const weighted = weight[k] * (seen[k] = moved[at]);
        sum += weighted;
        squares += weighted * seen[k];
        product += weighted * drawn[k];
        weightSquares += weight[k] * weight[k];
      }
    }
    const level = sum / totalWeight;
    const gain = product / this.drawnSquares;
    let [xx, xy, yy, turnedX, turnedY, turnedSquares] = [0, 0, 0, 0, 0, 0];
    for (let k = 0, opposite = rows * columns - 1; opposite >= 0; k++, opposite--) {
      const residual = seen[k] - level - gain * drawn[k];
      const x = slopeX[k] * residual;
      const y = slopeY[k] * residual;
      xx += x * x;
      xy += x * y;
      yy += y * y;
      // Turned half round, the residuals keep their grain and lose their tie to the slopes.
      const turnedAcross = slopeX[opposite] * residual;
      const turnedDown = slopeY[opposite] * residual;
      turnedX += turnedAcross;
      turnedY += turnedDown;
      turnedSquares += turnedAcross * turnedAcross + turnedDown * turnedDown;
    }
    const varianceX = a * a * xx + 2 * a * b * xy + b * b * yy;
    const varianceY = c * c * xx + 2 * c * d * xy + d * d * yy;
    const spread = Math.hypot((varianceX - varianceY) / 2, a * c * xx + (a * d + b * c) * xy + b * d * yy);
    return {
      offset,
      score: product / Math.sqrt(this.drawnSquares * (squares - sum * level)),
      variances: [(varianceX + varianceY) / 2 - spread, (varianceX + varianceY) / 2 + spread],
      sharing: this.whole ? (turnedX ** 2 + turnedY ** 2) / turnedSquares : null,
      pixels: totalWeight ** 2 / weightSquares,
    };
  }
}

/** How many pixels share each residual, from many patches of one comparison. */
export function sharingOf(matches: readonly (PatchMatch | null)[]): number {
  const estimates = matches.flatMap((match) => match?.sharing ?? []).filter(Number.isFinite);
  // With few patches it leans on what the usual band gives.
  return (estimates.reduce((sum, value) => sum + value, 0) + 3 * 10) / (estimates.length + 3);
}
