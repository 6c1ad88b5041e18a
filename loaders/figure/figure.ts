import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { type Mat3, norm, rotate, unit } from "../maths/vector.js";
import { FIGURE } from "../schema/figure.js";
import type { Tables } from "../schema/index.js";
import { tableOf } from "../schema/table.js";
import { estimatesOf } from "./estimates.js";
import { errorsOf, type Fit, normalsOf, positionOf, propagate, rmsOf, solve } from "./fit.js";
import { HARMONICS } from "../maths/harmonics.js";
import { type Height, residualsKm, weighHeights } from "./heights.js";
import { SHAPES } from "./shapes.js";
import { partOf, sandwich, squareOf } from "./square.js";
import { Topography } from "./topography.js";

/** A hemisphere gives 4 for the radius and the offset towards Earth, and 1 for the other two offsets. */
const LARGEST_DILUTION = 3;

/** A parameter's variance over what the same craters would give if spread evenly round the whole Moon. */
function dilutionOf({ normal, inverse }: Fit, combination: readonly number[]): number {
  // The harmonics are orthonormal, and the first is 1.
  return (sandwich([combination], inverse)[0][0] * normal[0][0]) / inner(combination, combination);
}

function heightsOf(network: Network, meanEarthFromPrincipal: Mat3): Height[] {
  return network.ids.map((_, crater) => {
    const positionKm = positionOf(network, crater);
    const up = unit(positionKm);
    const direction = rotate(meanEarthFromPrincipal, up);
    return {
      crater,
      up,
      valueKm: norm(positionKm) - MOON_RADIUS_KM,
      design: HARMONICS.map((term) => term.at(direction)),
    };
  });
}

/** The sphere, ellipsoid and harmonics that best fit the craters' radii. A shape that they cannot fix has no rows. */
export function figureTable(network: Network, meanEarthFromPrincipal: Mat3): Tables["figure"] {
  // All shapes take the sphere's weights, so that one pass over the craters serves them all.
  const heights = heightsOf(network, meanEarthFromPrincipal);
  const equations = weighHeights(heights, SHAPES[0].terms.length, network);
  if (!equations) return tableOf(FIGURE, []);
  const all = normalsOf(equations, HARMONICS.length);
  const { full, own } = propagate(equations, HARMONICS.length, network);
  const topography = new Topography(equations, all.normal);

  const rows = SHAPES.flatMap(({ model, terms, parameters }) => {
    const kept = terms.map((term) => HARMONICS.indexOf(term));
    const fit = solve({ ...all, normal: partOf(all.normal, kept), right: kept.map((k) => all.right[k]) });
    const ofRelief = topography.covarianceFor(kept);
    if (!fit || !ofRelief) return [];
    const { measurement, total } = errorsOf(fit, { full: partOf(full, kept), own: partOf(own, kept) });
    const relief = sandwich(fit.inverse, ofRelief);
    const values = HARMONICS.map((_, k) => fit.values[kept.indexOf(k)] ?? 0);
    return estimatesOf(
      parameters.map((parameter) => ({ ...parameter, determined: dilutionOf(fit, parameter.of) < LARGEST_DILUTION })),
      fit,
      { measurement, total: squareOf(kept.length, (i, j) => total[i][j] + relief[i][j]) },
      { n_craters: heights.length, rms_km: rmsOf(residualsKm(heights, values)) },
    ).map((estimate, i) => ({
      model,
      ...estimate,
      sigma_region: Math.sqrt(sandwich([parameters[i].of], total)[0][0]),
    }));
  });
  return tableOf(FIGURE, rows);
}
