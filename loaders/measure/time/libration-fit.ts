import { median } from "../../maths/averages.js";
import { inner, plus, scaled } from "../../maths/small.js";
import { RAD_PER_DEG } from "../../maths/units.js";
import { addScaled, cross, type Vec3 } from "../../maths/vector.js";
import type { Tie } from "../match/ties.js";
import type { Disc } from "../register/disc.js";
import { unitOf } from "../register/pixel-map.js";
import { monomials, termCount } from "../register/polynomial.js";
import type { Geometry } from "../geometry.js";

const MOST_TIES = 600;
/** How many coefficients the finest degrees' level is worth, as a prior on a coarser degree's. */
const PRIOR_COUNT = 2;

/**
 * How well a libration explains a picture. A wrong one bulges the disc; but so do the lens, the air and stitching, by
 * amounts that nobody knows. So the misfit is split into orthonormal polynomials, and those of each degree are taken
 * to share one unknown variance, which is integrated out. An undistorted picture then speaks sharply, and a distorted
 * one only as far as it can.
 */
export class LibrationFit {
  private readonly pointsKm: Vec3[];
  private readonly roots: Float64Array;
  private readonly basis: Float64Array[] = [];
  /** Where each group of degrees starts among the coefficients of x and y, and where the last ends. */
  private readonly bounds: number[];

  constructor(disc: Disc, allTies: readonly Tie[]) {
    const ties = allTies.filter((_, i) => i % Math.ceil(allTies.length / MOST_TIES) === 0);
    const usualPx = median(ties.map(({ sigmaPx }) => sigmaPx));
    const degree = [6, 5, 4].find((each) => ties.length >= 3 * termCount(each)) ?? 3;
    this.pointsKm = ties.map(({ pointKm }) => pointKm);
    this.roots = Float64Array.from(ties, ({ sigmaPx }) => 1 / Math.hypot(sigmaPx / usualPx, 1));
    this.bounds = [...[1, 2, 3, 4].filter((each) => each < degree), degree].map((each) => 2 * termCount(each));
    const terms = ties.map(({ pixel }) => monomials(...unitOf(disc, pixel), degree));
    for (let k = 0; k < termCount(degree); k++) {
      let column: Float64Array = this.roots.map((root, i) => root * terms[i][k]);
      for (const earlier of [...this.basis, ...this.basis]) column = plus(column, earlier, -inner(column, earlier));
      this.basis.push(scaled(column, 1 / Math.sqrt(inner(column, column))));
    }
  }

  private coefficientsKm(geometry: Geometry, pointsKm: readonly Vec3[] = this.pointsKm): Float64Array {
    const places = geometry.standardsOf(pointsKm);
    const axes = [0, 1].map((axis) => this.roots.map((root, i) => root * places[i][axis] * geometry.view.distanceKm));
    return Float64Array.from(this.basis.flatMap((column) => axes.map((values) => inner(column, values))));
  }

  /** Each group's likeliest variance, and minus the logarithm of the likelihood. */
  private judge(coefficients: Float64Array): { variances: number[]; cost: number } {
    const groups = this.bounds.slice(1).map((end, g) => coefficients.subarray(this.bounds[g], end));
    const finest = groups[groups.length - 1];
    const level = inner(finest, finest) / finest.length;
    const variances = groups.map((group) => (inner(group, group) + PRIOR_COUNT * level) / (group.length + PRIOR_COUNT));
    const costs = groups.map(
      ({ length }, g) => (length + PRIOR_COUNT) * Math.log(variances[g]) - PRIOR_COUNT * Math.log(level),
    );
    return { variances, cost: costs.reduce((sum, cost) => sum + cost) / 2 };
  }

  /** Minus the logarithm of a geometry's likelihood, to within a constant. */
  costOf(geometry: Geometry): number {
    return this.judge(this.coefficientsKm(geometry)).cost;
  }

  /** With the libration set free: how far it moves from the geometry's, and the cost there. */
  freed(geometry: Geometry): { offsetDeg: number; cost: number } {
    const start = this.coefficientsKm(geometry);
    const [a, b] = [0, 1].map((axis) => {
      const turned = this.pointsKm.map((point) =>
        addScaled(point, cross(geometry.scene.axes[axis], point), RAD_PER_DEG),
      );
      return plus(this.coefficientsKm(geometry, turned), start, -1);
    });
    let [coefficients, offsetDeg] = [start, 0];
    for (let round = 0; round < 20; round++) {
      const { variances } = this.judge(coefficients);
      const weights = start.map((_, i) => 1 / (variances[this.bounds.findLastIndex((from) => from <= i)] ?? Infinity));
      const dot = (p: Float64Array, q: Float64Array): number =>
        p.reduce((sum, value, i) => sum + value * weights[i] * q[i], 0);
      const [aa, ab, bb, as, bs] = [dot(a, a), dot(a, b), dot(b, b), dot(a, start), dot(b, start)];
      const [alongA, alongB] = [ab * bs - bb * as, ab * as - aa * bs].map((value) => value / (aa * bb - ab * ab));
      [coefficients, offsetDeg] = [plus(plus(start, a, alongA), b, alongB), Math.hypot(alongA, alongB)];
    }
    return { offsetDeg, cost: this.judge(coefficients).cost };
  }
}
