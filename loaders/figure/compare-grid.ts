import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { type Mat3, scale, unit } from "../maths/vector.js";
import { selenographicOfPrincipal } from "../sky/moon.js";
import { AXES, type Comparison } from "./comparison.js";
import { type ElevationGrid, gridHeightKm, rimHeightKm } from "../reference/elevation-grid.js";
import { type Estimate, estimatesOf, only } from "./estimates.js";
import { normalsOf, positionOf, rmsOf, solve } from "./fit.js";
import { type Height, residualsKm, weighHeights } from "./heights.js";
import { comparisonErrors } from "./regions.js";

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
  const errors = comparisonErrors(fit, equations, network);
  return { estimates: estimatesOf(parameters, fit, errors, { n_craters: fit.count, rms_km: rmsOf(leftKm) }), leftKm };
}

/** Pearson's coefficient. No row if either set of heights is flat to a millimetre. */
function correlationRow(
  oursKm: number[],
  theirsKm: number[],
  heights: readonly Height[],
  network: Network,
): Estimate[] {
  const [ours, theirs] = [oursKm, theirsKm].map((listKm) => {
    const mean = listKm.reduce((sum, height) => sum + height) / listKm.length;
    return listKm.map((height) => height - mean);
  });
  const [oursRms, theirsRms, count] = [rmsOf(ours), rmsOf(theirs), ours.length];
  if (Math.min(oursRms, theirsRms) < 1e-6) return [];
  const value = inner(ours, theirs) / (count * oursRms * theirsRms);
  const gradient = new Float64Array(network.positionKm.length);
  heights.forEach(({ crater, up }, i) =>
    gradient.set(scale(up, (theirs[i] / theirsRms - (value * ours[i]) / oursRms) / (count * oursRms)), 3 * crater),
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

/**
 * Our heights minus a grid's at our longitudes and latitudes: their mean, their correlation, and a shift of origin.
 * A crater in `rimDiametersKm` stands for the centre of its crest, so it is set against the grid's mean round the rim.
 */
export function compareWithGrid(
  network: Network,
  grid: ElevationGrid,
  meanEarthFromPrincipal: Mat3,
  rimDiametersKm: ReadonlyMap<string, number>,
): Comparison {
  const heights = network.ids.flatMap((id, crater) => {
    const positionKm = positionOf(network, crater);
    const { lonDeg, latDeg, radiusKm } = selenographicOfPrincipal(positionKm, meanEarthFromPrincipal);
    const rimKm = rimDiametersKm.get(id);
    const theirsKm = rimKm ? rimHeightKm(grid, lonDeg, latDeg, rimKm) : gridHeightKm(grid, lonDeg, latDeg);
    const [up, oursKm] = [unit(positionKm), radiusKm - MOON_RADIUS_KM];
    const design = [1, ...AXES.map(({ index }) => up[index])];
    return Number.isNaN(theirsKm) ? [] : { crater, up, oursKm, theirsKm, valueKm: oursKm - theirsKm, design };
  });
  const [oursKm, theirsKm] = [heights.map((height) => height.oursKm), heights.map((height) => height.theirsKm)];

  const mean = fitHeights(heights, MEAN, network);
  if (!mean) return { estimates: [], differences: [] };
  const shift = fitHeights(heights, SHIFT, network);
  return {
    estimates: [...mean.estimates, ...correlationRow(oursKm, theirsKm, heights, network), ...(shift?.estimates ?? [])],
    differences: heights.map(({ crater, valueKm }, i) => ({
      id: network.ids[crater],
      reference_height_km: theirsKm[i],
      height_difference_km: valueKm,
      residual_east_km: null,
      residual_north_km: null,
      residual_height_km: (shift ?? mean).leftKm[i],
      used: true,
    })),
  };
}
