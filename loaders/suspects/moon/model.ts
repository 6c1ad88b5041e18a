import { indices, sum } from "../../maths/averages.js";
import type { Square } from "../../maths/small.js";
import type { Almanac } from "../../sky/ephemeris.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { LeastSquares } from "../least-squares.js";
import type { Scope } from "../trial.js";
import { OUTLIER } from "../trimmed-fit.js";
import { type Cause, type Change, compare, type Comparison, isBelowHorizon, type Setting, SETTINGS } from "./change.js";
import { judge, type Judged } from "./likelihood.js";
import type { Sighting } from "./sighting.js";

/** One number that moves the sightings of a scope. With a `sigma` it is an error that is allowed for; else a suspect. */
export interface Unknown {
  cause: Cause;
  scope: Scope;
  sigma?: number;
}

/** An account of the sightings. */
export interface Account {
  unknowns: readonly Unknown[];
  /** Where their fit begins; zero if absent. */
  start?: readonly number[];
}

export interface Fit extends Judged {
  /** Of the account's unknowns. */
  estimates: number[];
  covariance: Square;
  /** Each sighting's residual, in its own sigmas, and the square of its length. */
  residuals: Vec2[];
  squares: number[];
}

/** A comparison in the sighting's own sigmas, and the change at which it was made. */
interface Row extends Comparison {
  at: Change;
  isHidden: boolean;
}

/** One sighting's two observation equations, over the unknowns that touch it. */
interface Equation {
  row: Row;
  columns: number[];
  ofX: number[];
  ofY: number[];
  gapX: number;
  gapY: number;
}

/** The cost of a Moon that is under the horizon. */
const HIDDEN = 40;
/** The partials hold for changes this small. A libration is measured some hundred times less finely. */
const LINEAR: Required<Change> = { clock: 40, site_east: 2e4, site_north: 2e4, site_height: 1e6, star_equinox: 1 };

/** The sightings of a campaign, with the errors that they are known to share. */
export class Model {
  readonly rows: Row[];
  private readonly whiteners: ((vector: Vec2) => Vec2)[];

  constructor(
    readonly sightings: readonly Sighting[],
    readonly allowed: readonly Unknown[],
    readonly almanac: Almanac,
  ) {
    const given = sightings.map((sighting) => compare(sighting, {}, almanac));
    this.whiteners = sightings.map(({ covariance: [ee, en, nn], circumstances }, i) => {
      const [x, y] = (given[i]?.partials.clock ?? [0, 0]).map(
        (rate) => rate * (circumstances.exposure.timeSigmaS ?? 0),
      );
      const first = Math.sqrt(ee + x * x);
      const cross = (en + x * y) / first;
      const second = Math.sqrt(nn + y * y - cross * cross);
      return ([east, north]) => [east / first, (north - (cross * east) / first) / second];
    });
    this.rows = given.map((comparison, i) => this.rowOf(i, {}, comparison));
  }

  whiten(sighting: number, vector: Vec2): Vec2 {
    return this.whiteners[sighting](vector);
  }

  private rowOf(i: number, at: Change, comparison = compare(this.sightings[i], at, this.almanac)): Row {
    if (!comparison) return { at, gap: [1e9, 0], partials: {}, isHidden: true };
    const partials = Object.entries(comparison.partials).map(([cause, move]) => [cause, this.whiten(i, move)]);
    const [gap, isHidden] = [this.whiten(i, comparison.gap), isBelowHorizon(comparison.view)];
    return { at, gap, partials: Object.fromEntries(partials), isHidden };
  }

  /** Sighting i's equations at the change where `row` was made. The gap is the one that no change would leave. */
  private equationOf(i: number, row: Row, all: readonly Unknown[]): Equation {
    const { id } = this.sightings[i].circumstances.exposure;
    const equation: Equation = { row, columns: [], ofX: [], ofY: [], gapX: row.gap[0], gapY: row.gap[1] };
    for (let j = 0; j < all.length; j++) {
      const partial = row.partials[all[j].cause];
      if (!partial || !all[j].scope.ids.has(id)) continue;
      equation.columns.push(j);
      equation.ofX.push(partial[0]);
      equation.ofY.push(partial[1]);
    }
    for (const name in row.at) {
      const [step, partial] = [row.at[name as Setting] ?? 0, row.partials[name as Setting] ?? [0, 0]];
      equation.gapX += step * partial[0];
      equation.gapY += step * partial[1];
    }
    return equation;
  }

  /** Makes the equations again wherever `values` have left the reach of their partials. */
  private follow(equations: Equation[], all: readonly Unknown[], values: ArrayLike<number>): void {
    const ofSettings = indices(all.length).filter((j) => all[j].cause in LINEAR);
    if (ofSettings.length === 0) return;
    equations.forEach(({ row: { at } }, i) => {
      const { circumstances, anchorKm } = this.sightings[i];
      const change: Change = {};
      for (const j of ofSettings) {
        const name = all[j].cause as Setting;
        if (all[j].scope.ids.has(circumstances.exposure.id) && this.rows[i].partials[name])
          change[name] = (change[name] ?? 0) + values[j];
      }
      const isFar = (name: Setting): boolean =>
        Math.abs((change[name] ?? 0) - (at[name] ?? 0)) > (anchorKm ? 1 : 10) * LINEAR[name];
      if (SETTINGS.some(isFar)) equations[i] = this.equationOf(i, this.rowOf(i, change), all);
    });
  }

  /** Least squares that discounts blunders. Given the weights of `like`, it takes one linear step. Null if singular. */
  fit({ unknowns, start }: Account, like?: Fit): Fit | null {
    const all = [...this.allowed, ...unknowns];
    const priors = all.map(({ sigma }) => (sigma ?? Infinity) ** -2);
    const equations = this.rows.map((row, i) => this.equationOf(i, row, all));
    if (start) this.follow(equations, all, [...this.allowed.map(() => 0), ...start]);

    let [weights, widening] = [like?.weights ?? equations.map(() => 1), like?.widening ?? 1];
    let [fit, isRough]: [Fit | null, boolean] = [null, true];
    for (let round = 0; round < 30; round++) {
      const normals = new LeastSquares(all.length);
      equations.forEach(({ columns, ofX, ofY, gapX, gapY }, i) => {
        normals.add(columns, ofX, gapX, weights[i] / widening ** 2);
        normals.add(columns, ofY, gapY, weights[i] / widening ** 2);
      });
      const solved = normals.solve(priors, unknowns.length);
      if (!solved) return null;
      const { estimate, covariance } = solved;
      const estimates = Array.from(estimate.subarray(this.allowed.length));
      if (like) return { ...like, estimates, covariance };

      this.follow(equations, all, estimate);
      const residuals = equations.map((equation) => residualOf(equation, estimate));
      const squares = residuals.map((residual) => residual[0] ** 2 + residual[1] ** 2);
      const judged: Judged = judge(squares, widening, isRough);
      const ofPriors = sum(priors.map((weight, j) => weight * estimate[j] ** 2));
      const cost = judged.cost + ofPriors + HIDDEN * equations.filter(({ row }) => row.isHidden).length;
      const isSettled: boolean = Math.abs(cost - (fit?.cost ?? Infinity)) < (isRough ? 1 : 0.05);
      fit = { estimates, covariance, residuals, squares, weights, widening, cost };
      if (isSettled && !isRough) break;
      isRough &&= !isSettled && round < 15 && squares.some((square) => square > (OUTLIER * judged.widening) ** 2);
      ({ weights, widening } = judged);
    }
    return fit;
  }
}

function residualOf({ columns, ofX, ofY, gapX, gapY }: Equation, values: Float64Array): Vec2 {
  for (let k = 0; k < columns.length; k++) {
    gapX -= ofX[k] * values[columns[k]];
    gapY -= ofY[k] * values[columns[k]];
  }
  return [gapX, gapY];
}
