import { indices, median, sum } from "../../maths/averages.js";
import type { Square } from "../../maths/small.js";
import type { Almanac } from "../../sky/ephemeris.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { NormalEquations } from "../normal-equations.js";
import { type Scope, TRUST } from "../trial.js";
import { MEDIAN_LENGTH, OUTLIER } from "../trimmed-fit.js";
import { type Cause, type Change, compare, type Comparison, isBelowHorizon, SETTINGS } from "./change.js";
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
  /** A change of fixed size, made first. */
  fixed?(sighting: Sighting): Change;
}

export interface Fit {
  /** Of the account's unknowns. */
  estimates: number[];
  covariance: Square;
  /** Each sighting's residual, in its own sigmas, and the square of its length. */
  residuals: Vec2[];
  squares: number[];
  weights: number[];
  /** How much more than declared the sightings scatter; never below 1. */
  widening: number;
  /** Twice the negative log-likelihood, for errors that are normal but for a few blunders. */
  cost: number;
}

type Judged = Pick<Fit, "weights" | "widening" | "cost">;

/** A comparison in the sighting's own sigmas, and the change at which it was made. */
interface Row extends Comparison {
  at: Change;
  isHidden: boolean;
}

/** Beyond the limit of a blunder, the density falls as this power of the residual. */
const TAIL = 4;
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

  /** Least squares that discounts blunders. Given the weights of `like`, it takes one linear step. Null if singular. */
  fit({ unknowns, start, fixed }: Account, like?: Fit): Fit | null {
    const { sightings, allowed } = this;
    const all = [...allowed, ...unknowns];
    const columns = sightings.map(({ circumstances: { exposure } }, i) =>
      indices(all.length).filter((j) => this.rows[i].partials[all[j].cause] && all[j].scope.ids.has(exposure.id)),
    );
    const fixedChanges = sightings.map((sighting) => fixed?.(sighting) ?? {});
    const rows = [...this.rows];
    let values: ArrayLike<number> = all.map((_, j) => start?.[j - allowed.length] ?? 0);
    /** Each sighting's gap as the partials would put it with no change but the fixed one. */
    const linearise = (): { partials: Vec2[]; gap: Vec2 }[] =>
      columns.map((touched, i) => {
        const change = { ...fixedChanges[i] };
        for (const j of touched) {
          const setting = SETTINGS.find((name) => name === all[j].cause);
          if (setting) change[setting] = (change[setting] ?? 0) + values[j];
        }
        const reach = sightings[i].anchorKm ? 1 : 10;
        const isFar = (name: keyof Change): boolean =>
          Math.abs((change[name] ?? 0) - (rows[i].at[name] ?? 0)) > reach * LINEAR[name];
        if (!like && SETTINGS.some(isFar)) rows[i] = this.rowOf(i, change);
        const { at, partials } = rows[i];
        let [x, y] = rows[i].gap;
        for (const name of SETTINGS) {
          const [step, [east, north]] = [(at[name] ?? 0) - (fixedChanges[i][name] ?? 0), partials[name] ?? [0, 0]];
          [x, y] = [x + step * east, y + step * north];
        }
        return { partials: touched.map((j) => partials[all[j].cause] ?? [0, 0]), gap: [x, y] };
      });

    let [weights, widening] = [like?.weights ?? sightings.map(() => 1), like?.widening ?? 1];
    let linear = linearise();
    let [fit, isRough]: [Fit | null, boolean] = [null, true];
    for (let round = 0; round < 30; round++) {
      const equations = new NormalEquations(all.length);
      linear.forEach(({ partials, gap }, i) => {
        for (const axis of [0, 1]) {
          const along = partials.map((partial) => partial[axis]);
          equations.add(columns[i], along, gap[axis], weights[i] / widening ** 2);
        }
      });
      const priors = all.map(({ sigma }) => (sigma ?? Infinity) ** -2);
      const solved = equations.solve(priors, unknowns.length);
      if (!solved) return null;
      values = solved.estimate;
      if (!like) linear = linearise();
      const residuals = linear.map(({ partials, gap }, i): Vec2 => {
        const left = (axis: number): number => gap[axis] - sum(columns[i].map((j, k) => partials[k][axis] * values[j]));
        return [left(0), left(1)];
      });
      const squares = residuals.map(([x, y]) => x * x + y * y);
      const ofPriors = sum(priors.map((weight, j) => weight * values[j] ** 2));
      const judged: Judged = like ?? judge(squares, widening, isRough);
      const cost = judged.cost + ofPriors + HIDDEN * rows.filter(({ isHidden }) => isHidden).length;
      const isSettled: boolean = Math.abs(cost - (fit?.cost ?? Infinity)) < (isRough ? 1 : 0.05);
      const estimates = Array.from(values).slice(allowed.length);
      fit = { estimates, covariance: solved.covariance, residuals, squares, weights, widening, cost };
      if (like || (isSettled && !isRough)) break;
      isRough &&= !isSettled && round < 15 && squares.some((square) => square > (OUTLIER * judged.widening) ** 2);
      ({ weights, widening } = judged);
    }
    return fit;
  }
}

/** While `isRough`, the scatter comes from the median and no residual has full weight, so that blunders cannot hide. */
function judge(squares: readonly number[], before: number, isRough: boolean): Judged {
  const count = 2 * squares.length;
  const typical = Math.max(1, median(squares) / MEDIAN_LENGTH ** 2);
  const weightOf = (square: number, variance: number): number =>
    square <= OUTLIER ** 2 * variance ? 1 : (TAIL * variance) / square;
  let variance = isRough ? (count * typical + TRUST) / (count + TRUST) : before ** 2;
  for (let round = 0; round < (isRough ? 0 : 5); round++) {
    const weighted = sum(squares.map((square) => weightOf(square, variance) * square));
    variance = Math.max(1, (weighted + TRUST) / (count + TRUST));
  }
  const costs = squares.map((square) => {
    const ratio = square / (OUTLIER ** 2 * variance);
    return ratio <= 1 ? square / variance : OUTLIER ** 2 + TAIL * Math.log(ratio);
  });
  return {
    weights: squares.map((square) => (isRough ? Math.min(1, (TAIL * typical) / square) : weightOf(square, variance))),
    widening: Math.sqrt(variance),
    cost: sum(costs) + (count + TRUST) * Math.log(variance) + TRUST * (1 / variance - 1),
  };
}
