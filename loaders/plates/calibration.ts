import type { Exposure, Plate } from "../campaign/types.js";
import { cholesky, definite, plus, propagate, type Square } from "../maths/small.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import { basisChange, fitAffine, inverted, mapped, meanScale, measuredOf } from "./affine.js";
import type { Item, Policy } from "./policy.js";
import type { FittedPoint } from "./snooping.js";
import type { StarFit } from "./star-plate.js";

export type PlateName = "star" | "lunar";
export type Mark = FittedPoint & { plate: PlateName };

/** The lamps that print on one plate, in the calibration's standard coordinates (equations 3, 4). */
export interface Lamps {
  places: Map<string, Vec2>;
  /** One lamp's measuring error. */
  sigmaRad: number;
  /** Of an affine fit to all of them. */
  cofactor: Square;
}

export interface Calibration {
  star: Lamps;
  lunar: Lamps;
  marks: Mark[];
  /**
   * The calibration's error moves the lunar lamps against the star-plate lamps by an affine field. Each of its two
   * coordinates is (1, X, Y) · errorFactor · k, with k three independent numbers of unit variance.
   */
  errorFactor: Square;
}

/** Names a lamp within a campaign. */
export const lampKey = (calibration: string, plate: PlateName, id: string | null): string =>
  `${calibration}\0${plate}\0${id}`;

/**
 * Places all lamps in one system, or says why it cannot.
 * `blamed` holds, by `lampKey`, the statistic of each lamp that the lunar exposures showed to be mismeasured here.
 */
export function calibrate(
  exposure: Exposure,
  fits: Record<PlateName, StarFit>,
  { sigmaMm, policy, blamed }: { sigmaMm: number; policy: Policy; blamed: ReadonlyMap<string, number> },
): Calibration | string {
  const marks: Mark[] = [];
  let covariance: Square = new Float64Array(9);
  const lampsOf = (plate: PlateName, { marks: points }: Plate): Lamps | null => {
    const { map, cofactor } = fits[plate].solution;
    const own = points.map((point): Mark => {
      const item: Item = { exposure: exposure.id, kind: "mark", id: point.id, flash: null };
      const ruling = policy.ruling(item);
      const blame = ruling === "tested" ? blamed.get(lampKey(exposure.id, plate, point.id)) : undefined;
      const used = ruling !== "excluded" && blame === undefined;
      const measuredMm = measuredOf(point);
      const verdict = { used, statistic: blame ?? 0, redundancy: used ? 0 : 1 };
      return { ...verdict, item, ruling, plate, measuredMm, standard: mapped(map, measuredMm), residual: [0, 0] };
    });
    marks.push(...own);
    const places = new Map(points.flatMap(({ id }, i) => (own[i].used ? [[id, own[i].standard] as const] : [])));
    const spread = fitAffine([...places.values()], [...places.values()]);
    if (!spread) return null;
    const sigmaRad = sigmaMm * meanScale(map);
    covariance = plus(
      plus(covariance, propagate(basisChange(inverted(map)), cofactor)),
      spread.cofactor,
      sigmaRad ** 2,
    );
    return { places, sigmaRad, cofactor: spread.cofactor };
  };
  const [star, lunar] = [lampsOf("star", exposure.starPlate), lampsOf("lunar", exposure.lunarPlate)];
  if (!star || !lunar)
    return `its ${star ? "lunar" : "star"} plate has too few marks: it needs 3 that are not collinear`;
  return { star, lunar, marks, errorFactor: definite(cholesky(covariance)) };
}
