import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { type Mat3, scale, unit, type Vec3 } from "../maths/vector.js";
import { selenographicOfPrincipal } from "../sky/moon.js";
import { AXES, type Comparison } from "./comparison.js";
import { type ElevationGrid, gridHeightKm } from "./elevation-grid.js";
import { type Estimate, estimatesOf, isSeparable, only } from "./estimates.js";
import { errorsOf, positionOf, rmsOf } from "./fit.js";
import { fitHeights, type RadialFit } from "./radial-fit.js";

const MEAN = [["mean_difference", "Weighted mean of our heights minus the grid's"]];
const SHIFT = [
  ["radius_difference", "Our radii minus the grid's, once the shift is taken out"],
  ...AXES.map(({ name, sense }) => [`shift_${name}`, `Our craters' shift from the grid along ${name} (${sense})`]),
];

function rowsOfFit(fit: RadialFit, names: string[][], network: Network): Estimate[] {
  const parameters = names.map(([name, description], i) => ({
    name,
    description,
    unit: "km",
    of: only(i, names.length),
    determined: isSeparable(fit, i),
  }));
  const common = { n_craters: fit.equations.length, rms_km: rmsOf(fit.residualsKm) };
  return estimatesOf(parameters, fit, errorsOf(fit, network), common);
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
  const fitWith = (design: (up: Vec3) => number[]): RadialFit | null =>
    fitHeights(
      ups.map((up, crater) => ({ crater, valueKm: oursKm[crater] - theirsKm[crater], design: design(up) })),
      network,
    );

  const mean = fitWith(() => [1]);
  if (!mean) return { estimates: [], differences: [] };
  const shift = fitWith((up) => [1, ...AXES.map(({ index }) => up[index])]);
  return {
    estimates: [
      ...rowsOfFit(mean, MEAN, network),
      ...correlationRow(oursKm, theirsKm, ups, network),
      ...(shift ? rowsOfFit(shift, SHIFT, network) : []),
    ],
    differences: network.ids.map((id, crater) => ({
      id,
      reference_height_km: theirsKm[crater],
      height_difference_km: oursKm[crater] - theirsKm[crater],
      residual_east_km: null,
      residual_north_km: null,
      residual_height_km: (shift ?? mean).residualsKm[crater],
      used: true,
    })),
  };
}
