import type { Plate } from "../campaign/types.js";
import type { Vec2 } from "../sky/tangent-plane.js";
import {
  type Affine,
  type AffineFit,
  cofactorAt,
  composed,
  fitAffine,
  lengthOf,
  mapped,
  measuredOf,
  minus,
} from "./affine.js";
import type { Lamps, Mark, PlateName } from "./calibration.js";
import type { Item, Policy } from "./policy.js";
import { screen } from "./snooping.js";

/** How a set of marks is tested. */
export interface MarkTest {
  exposure: string;
  sigmaMm: number;
  policy: Policy;
  widening: number;
}

/** `map` takes lamps, in the calibration's standard coordinates, to the plate on which their marks were measured. */
export interface MarkFit extends AffineFit {
  /** The marks, given a map from this plate to the exposure's standard coordinates. */
  marksOn(toStandard: Affine): Mark[];
}

function paired(points: Plate["marks"], lamps: Lamps): { known: Plate["marks"]; places: Vec2[] } {
  const known = points.filter(({ id }) => lamps.places.has(id));
  return { known, places: known.map(({ id }) => lamps.places.get(id) as Vec2) };
}

/** Every mark fitted as it stands, blunders and all. */
export function unscreenedMap(points: Plate["marks"], lamps: Lamps): Affine | undefined {
  const { known, places } = paired(points, lamps);
  return fitAffine(places, known.map(measuredOf))?.map;
}

/**
 * Fits the lamps to their marks on one plate, or one flash (equations 5 and 7). Four marks show that one is wrong but
 * not which, so `implausibility` judges the map that each three give.
 */
export function fitMarks(
  points: Plate["marks"],
  plate: PlateName,
  lamps: Lamps,
  { exposure, sigmaMm, policy, widening }: MarkTest,
  implausibility: (map: Affine) => number,
): MarkFit | null {
  const { known, places } = paired(points, lamps);
  const measured = known.map(measuredOf);
  const items = known.map(({ id, flash }): Item => ({ exposure, kind: "mark", id, flash }));
  const rulings = items.map((item) => policy.ruling(item));
  const residualMm = (fit: AffineFit, i: number): Vec2 => minus(measured[i], mapped(fit.map, places[i]));
  const screened = screen<AffineFit>(
    {
      rulings,
      fewest: 3,
      fit: (used) => fitAffine(places, measured, used.map(Number)),
      // A lamp's place was measured too, on the calibration.
      misfit: (fit, i) => lengthOf(residualMm(fit, i)) / (Math.SQRT2 * sigmaMm),
      leverage: (fit, i) => cofactorAt(fit.cofactor, places[i]),
      implausibility: (fit) => implausibility(fit.map),
    },
    widening * policy.critical(2),
  );
  if (!screened) return null;
  const { fit, verdicts } = screened;
  const marksOn = (toStandard: Affine): Mark[] => {
    const lampToStandard = composed(toStandard, fit.map);
    return verdicts.map(({ used, statistic, redundancy }, i) => {
      const standard = mapped(toStandard, measured[i]);
      const residual = minus(standard, mapped(lampToStandard, places[i]));
      return {
        used,
        statistic,
        redundancy,
        item: items[i],
        ruling: rulings[i],
        plate,
        measuredMm: measured[i],
        standard,
        residual,
      };
    });
  };
  return { map: fit.map, cofactor: fit.cofactor, marksOn };
}
