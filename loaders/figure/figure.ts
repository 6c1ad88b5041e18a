import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { type Mat3, norm, rotate, unit } from "../maths/vector.js";
import type { RowOf } from "../tables/declare.js";
import { FIGURE } from "../tables/schema/figure.js";
import type { Tables } from "../tables/schema/index.js";
import { tableOf } from "../tables/table.js";
import { estimatesOf } from "./estimates.js";
import { errorsOf, type Fit, positionOf, rmsOf } from "./fit.js";
import { fitHeights } from "./radial-fit.js";
import { type Shape, SHAPES } from "./shapes.js";
import { sandwich, squareOf } from "./square.js";
import { topographyCovariance } from "./topography.js";

/** A hemisphere gives 4 for the radius and the offset towards Earth, and 1 for the other two offsets. */
const LARGEST_DILUTION = 3;

/** A parameter's variance over what the same craters would give if spread evenly round the whole Moon. */
function dilutionOf({ normal, inverse }: Fit, combination: readonly number[]): number {
  // The harmonics are orthonormal, and the first is 1.
  return (sandwich([combination], inverse)[0][0] * normal[0][0]) / inner(combination, combination);
}

function fitShape(
  { model, axes, terms, parameters }: Shape,
  network: Network,
  meanEarthFromPrincipal: Mat3,
): RowOf<typeof FIGURE>[] {
  const positionsKm = network.ids.map((_, crater) => positionOf(network, crater));
  const directions = positionsKm.map((at) => unit(axes === "principal" ? at : rotate(meanEarthFromPrincipal, at)));
  const heights = positionsKm.map((at, crater) => ({
    crater,
    valueKm: norm(at) - MOON_RADIUS_KM,
    design: terms.map((term) => term.at(directions[crater])),
  }));
  const fit = fitHeights(heights, network);
  const relief = fit && topographyCovariance(fit, directions, terms);
  if (!fit || !relief) return [];
  const { measurement, total } = errorsOf(fit, network);
  const regional = sandwich(
    parameters.map(({ of }) => of),
    total,
  );
  return estimatesOf(
    parameters.map((parameter) => ({ ...parameter, determined: dilutionOf(fit, parameter.of) < LARGEST_DILUTION })),
    fit,
    { measurement, total: squareOf(terms.length, (i, j) => total[i][j] + relief[i][j]) },
    { n_craters: heights.length, rms_km: rmsOf(fit.residualsKm) },
  ).map((estimate, i) => ({ model, ...estimate, sigma_region: Math.sqrt(regional[i][i]) }));
}

/** The sphere, ellipsoid and harmonics that best fit the craters' radii. A shape that they cannot fix has no rows. */
export function figureTable(network: Network, meanEarthFromPrincipal: Mat3): Tables["figure"] {
  const rows = SHAPES.flatMap((shape) => fitShape(shape, network, meanEarthFromPrincipal));
  return tableOf(FIGURE, rows);
}
