import { median } from "../maths/averages.js";
import { quadratic, type Square, timesVector, tryInverse } from "../maths/small.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import { dot, unit } from "../maths/vector.js";
import { unrefract } from "../sky/refraction.js";
import { directionOf, standardOf, tangentPlaneAt, type Vec2 } from "../sky/tangent-plane.js";
import { lengthOf, mapped, meanScale, measuredOf, minus } from "./affine.js";
import type { Frame } from "./frame.js";
import { undistortedStandard } from "./lens.js";
import { arcsecText, type Item, type Policy, type Rejection } from "./policy.js";
import { type FittedPoint, rejectionsOf, screen } from "./snooping.js";

/** The Moon's place from its limb. */
export interface Limb {
  /** Observed minus ephemeris: α cos δ and δ. */
  offsetArcsec: Vec2;
  /** Of the fit alone; never less than the declared sigma gives. */
  sigmaArcsec: Vec2;
  radiusKm: number;
  points: FittedPoint[];
}

interface Circle {
  centre: Vec2;
  radius: number;
  cofactor: Square;
}

/** How the distance from a circle's edge changes with its centre and radius. */
function gradient(centre: Vec2, point: Vec2): number[] {
  const out = minus(point, centre);
  return [out[0] / lengthOf(out), out[1] / lengthOf(out), 1];
}

function leastSquares(
  rows: readonly number[][],
  values: readonly number[],
): { solution: Float64Array; cofactor: Square } | null {
  const [normal, right] = [new Float64Array(9), new Float64Array(3)];
  rows.forEach((row, i) => {
    for (let j = 0; j < 3; j++) {
      right[j] += row[j] * values[i];
      for (let k = 0; k < 3; k++) normal[3 * j + k] += row[j] * row[k];
    }
  });
  const cofactor = rows.length < 3 ? null : tryInverse(normal);
  return cofactor && { solution: timesVector(cofactor, right), cofactor };
}

/** An algebraic start, then least squares in the distances themselves, which a short arc does not bias. */
function fitCircle(points: readonly Vec2[]): Circle | null {
  const start = leastSquares(
    points.map(([x, y]) => [2 * x, 2 * y, 1]),
    points.map(([x, y]) => x * x + y * y),
  );
  if (!start) return null;
  let centre: Vec2 = [start.solution[0], start.solution[1]];
  for (let round = 0; round < 20; round++) {
    const step = leastSquares(
      points.map((point) => gradient(centre, point)),
      points.map((point) => lengthOf(minus(point, centre))),
    );
    if (!step) return null;
    const [dx, dy, radius] = step.solution;
    centre = [centre[0] + dx, centre[1] + dy];
    if (Math.hypot(dx, dy) < 1e-6) return { centre, radius, cofactor: step.cofactor };
  }
  return null;
}

/** Fits a circle of free radius to the unrefracted limb; null with fewer than three points off a line. */
export function fitLimb(frame: Frame, policy: Policy, widening: number): Limb | null {
  if (frame.plate.limb.length < 3) return null;
  const { exposure, moon, atmosphere } = frame.circumstances;
  const atMoon = tangentPlaneAt(moon.apparent);
  const measured = frame.plate.limb.map(measuredOf);
  const standard = measured.map((point) => undistortedStandard(frame.optics, mapped(frame.toStandard, point)));
  const arcsec = standard.map((point): Vec2 => {
    const [east, north] = standardOf(atMoon, unrefract(atmosphere, directionOf(frame.plane, point)));
    return [east / RAD_PER_ARCSEC, north / RAD_PER_ARCSEC];
  });
  const items = frame.plate.limb.map(({ id }): Item => ({ exposure: exposure.id, kind: "limb", id, flash: null }));
  const rulings = items.map((item) => policy.ruling(item));
  const outside = (circle: Circle, i: number): number => lengthOf(minus(arcsec[i], circle.centre)) - circle.radius;
  const sigmasArcsec = frame.plate.limb.map(({ sigmaMm }) =>
    sigmaMm ? (sigmaMm * meanScale(frame.toStandard)) / RAD_PER_ARCSEC : frame.craterSigmaArcsec,
  );
  const screened = screen<Circle>(
    {
      rulings,
      fewest: 3,
      fit: (used) => fitCircle(arcsec.filter((_, i) => used[i])),
      misfit: (circle, i) => Math.abs(outside(circle, i)) / sigmasArcsec[i],
      leverage: (circle, i) => quadratic(circle.cofactor, gradient(circle.centre, arcsec[i])),
    },
    widening * policy.critical(1),
  );
  if (!screened) return null;

  const { fit, verdicts } = screened;
  const points = verdicts.map((verdict, i): FittedPoint => {
    const [x, y] = gradient(fit.centre, arcsec[i]).map((part) => part * outside(fit, i) * RAD_PER_ARCSEC);
    return {
      ...verdict,
      item: items[i],
      ruling: rulings[i],
      measuredMm: measured[i],
      standard: standard[i],
      residual: [x, y],
    };
  });
  const used = points.filter((point) => point.used);
  const squares = used.reduce((total, point) => total + (lengthOf(point.residual) / RAD_PER_ARCSEC) ** 2, 0);
  // Mountains on the limb usually scatter more than the measuring does.
  const sigma = Math.max(median(sigmasArcsec), Math.sqrt(squares / Math.max(1, used.length - 3)));
  // Aberration shrinks a disc ahead of the observer by up to a part in 10⁴.
  const trueRadiusRad =
    Math.atan(fit.radius * RAD_PER_ARCSEC) * (1 + dot(unit(moon.centreKm), moon.observer.velocityC));
  return {
    offsetArcsec: fit.centre,
    sigmaArcsec: [sigma * Math.sqrt(fit.cofactor[0]), sigma * Math.sqrt(fit.cofactor[4])],
    radiusKm: moon.distanceKm * Math.sin(trueRadiusRad),
    points,
  };
}

export function limbRejections({ points }: Limb): Rejection[] {
  return rejectionsOf(
    points,
    ({ residual }) =>
      `the point is ${arcsecText(lengthOf(residual) / RAD_PER_ARCSEC)} from the circle through the other limb points`,
  );
}
