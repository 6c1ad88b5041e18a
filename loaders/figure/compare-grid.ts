import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { type Mat3, scale, unit, type Vec3 } from "../maths/vector.js";
import { selenographicOfPrincipal } from "../sky/moon.js";
import { AXES, type Comparison } from "./comparison.js";
import { type ElevationGrid, gridHeightKm } from "../reference/elevation-grid.js";
import { type Estimate, estimatesOf, only } from "./estimates.js";
import { errorsOf, normalsOf, positionOf, propagate, rmsOf, solve } from "./fit.js";
import { type Height, residualsKm, weighHeights } from "./heights.js";

const MEAN = [["mean_difference", "Weighted mean of our heights minus the grid's"]];
const SHIFT = [
  ["radius_difference", "Our radii minus the grid's, once the shift is taken out"],
  ...AXES.map(({ name, sense }) => [`shift_${name}`, `Our craters' shift from the grid along ${name} (${sense})`]),
];

function fitHeights(
  heights: readonly Height[],
  names: string[][],
  network: Network,
): { estimates: Estimate[]; leftKm: number[] } | null {
  const equations = weighHeights(heights, names.length, network);
  const fit = equations && solve(normalsOf(equations, names.length));
  if (!fit) return null;

  const parameters = names.map(([name, description], i) => ({
    name,
    description,
    unit: "km",
    of: only(i, names.length),
  }));
  const leftKm = residualsKm(heights, fit.values);
  const errors = errorsOf(fit, propagate(equations, names.length, network));
  return { estimates: estimatesOf(parameters, fit, errors, { n_craters: fit.count, rms_km: rmsOf(leftKm) }), leftKm };
}

/** Pearson's coefficient. No row if either set of heights is flat to a millimetre. */
function correlationRow(oursKm: number[], theirsKm: number[], ups: Vec3[], network: Network): Estimate[] {
  const [ours, theirs] = [oursKm, theirsKm].map((heights) => {
    const mean = heights.reduce((sum, height) => sum + height) / heights.length;
    return heights.map((height) => height - mean);
  });
  const [oursRms, theirsRms, count] = [rmsOf(ours), rmsOf(theirs), ours.length];
  if (Math.min(oursRms, theirsRms) < 1e-6) return [];
  const value = inner(ours, theirs) / (count * oursRms * theirsRms);
  const gradient = Float64Array.from(
    ups.flatMap((up, i) => scale(up, (theirs[i] / theirsRms - (value * ours[i]) / oursRms) / (count * oursRms))),
  );
  const sigmaMeasurement = Math.sqrt(Math.max(0, inner(gradient, network.applyCovariance(gradient))));
  return [
    {
      parameter: "height_correlation",
      description: "Correlation of our heights with the grid's, over all craters and before any fit",
      unit: "",
      value,
      sigma: Math.hypot(sigmaMeasurement, (1 - value ** 2) / Math.sqrt(count - 1)),
      sigma_measurement: sigmaMeasurement,
      max_correlation: 0,
      correlated_with: null,
      determined: true,
      n_craters: count,
      rms_km: rmsOf(oursKm.map((height, i) => height - theirsKm[i])),
    },
  ];
}

/** Our heights minus a grid's at our longitudes and latitudes: their mean, their correlation, and a shift of origin. */
export function compareWithGrid(network: Network, grid: ElevationGrid, meanEarthFromPrincipal: Mat3): Comparison {
  const positionsKm = network.ids.map((_, crater) => positionOf(network, crater));
  const places = positionsKm.map((at) => selenographicOfPrincipal(at, meanEarthFromPrincipal));
  const ups = positionsKm.map(unit);
  const oursKm = places.map(({ radiusKm }) => radiusKm - MOON_RADIUS_KM);
  const theirsKm = places.map(({ lonDeg, latDeg }) => gridHeightKm(grid, lonDeg, latDeg));
  const heights = ups.map((up, crater) => ({
    up,
    valueKm: oursKm[crater] - theirsKm[crater],
    design: [1, ...AXES.map(({ index }) => up[index])],
  }));

  const mean = fitHeights(heights, MEAN, network);
  if (!mean) return { estimates: [], differences: [] };
  const shift = fitHeights(heights, SHIFT, network);
  return {
    estimates: [...mean.estimates, ...correlationRow(oursKm, theirsKm, ups, network), ...(shift?.estimates ?? [])],
    differences: network.ids.map((id, crater) => ({
      id,
      reference_height_km: theirsKm[crater],
      height_difference_km: oursKm[crater] - theirsKm[crater],
      residual_east_km: null,
      residual_north_km: null,
      residual_height_km: (shift ?? mean).leftKm[crater],
      used: true,
    })),
  };
}
