import type { Network } from "../adjust/network.js";
import { inner } from "../maths/small.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../maths/units.js";
import { addScaled, cross, dot, localAxes, norm, scale, subtract, type Vec3 } from "../maths/vector.js";
import { AXES, type Comparison } from "./comparison.js";
import { estimatesOf, only } from "./estimates.js";
import {
  covarianceAlong,
  type Equation,
  errorsOf,
  type Fit,
  normalsOf,
  propagate,
  solve,
  positionOf,
  rmsOf,
  scatterVariance,
} from "./fit.js";
import type { ReferencePoint } from "./match.js";
import { comparisonErrors } from "./regions.js";
import { sandwich, type Square, squareOf, whitener } from "./square.js";

/** A crater whose residual is longer than this many sigmas is taken for a misidentification. */
const OUTLIER_SIGMAS = 5;
const ROUNDS = 4;

const PARAMETERS = [
  ...AXES.map(({ name, sense }) => ({
    name: `shift_${name}`,
    description: `Our craters' shift from the reference along ${name} (${sense})`,
    unit: "km",
    factor: 1,
  })),
  ...AXES.map(({ name }) => ({
    name: `rotation_${name}`,
    description: `Our craters' turn from the reference about ${name}, anticlockwise seen from the axis's tip`,
    unit: "arcsec",
    factor: 1 / RAD_PER_ARCSEC,
  })),
  { name: "scale", description: "Our scale over the reference's, less one", unit: "ppm", factor: 1e6 },
];

/** Ours minus the reference at one crater: east, north and, if the reference has a height, up. */
interface Pair {
  crater: number;
  radiusKm: number | null;
  axes: Vec3[];
  differenceKm: number[];
  covarianceKm2: Square;
  design: number[][];
}

function pairOf(network: Network, crater: number, { direction, radiusKm }: ReferencePoint, size: number): Pair {
  const oursKm = positionOf(network, crater);
  const theirsKm = scale(direction, radiusKm ?? norm(oursKm));
  const axes = localAxes(direction).slice(0, radiusKm === null ? 2 : 3);
  const design = axes.map((axis) => {
    const turn = cross(theirsKm, axis);
    const partials = [...AXES.map(({ index }) => axis[index]), ...AXES.map(({ index }) => turn[index])];
    return [...partials, dot(axis, theirsKm)].slice(0, size);
  });
  return {
    crater,
    radiusKm,
    axes,
    differenceKm: axes.map((axis) => dot(axis, subtract(oursKm, theirsKm))),
    covarianceKm2: squareOf(axes.length, (i, j) => covarianceAlong(network, crater, axes[i], axes[j])),
    design,
  };
}

/** `scatterKm2` is the reference's own error: east, north and up. */
function equationsOf({ crater, axes, differenceKm, covarianceKm2, design }: Pair, scatterKm2: Vec3): Equation[] {
  const rows = whitener(squareOf(axes.length, (i, j) => covarianceKm2[i][j] + (i === j ? scatterKm2[i] : 0))) ?? [];
  return rows.map((row) => ({
    crater,
    perKm: axes.reduce((sum, axis, i) => addScaled(sum, axis, row[i]), [0, 0, 0]),
    design: design[0].map((_, k) => design.reduce((sum, partials, i) => sum + row[i] * partials[k], 0)),
    value: inner(row, differenceKm),
  }));
}

const residualsOf = ({ differenceKm, design }: Pair, { values }: Fit): number[] =>
  differenceKm.map((difference, i) => difference - inner(design[i], values));

/** `absorbed` is the parameters' covariance from our measurements: that part of our errors is not in the residuals. */
function scatterOf(pairs: readonly Pair[], fit: Fit, absorbed: Square): Vec3 {
  const spare = Math.sqrt(fit.count / (fit.count - fit.values.length));
  const along = (components: number[]): number => {
    const [residuals, variances]: number[][] = [[], []];
    for (const pair of pairs) {
      for (const i of components.filter((component) => component < pair.axes.length)) {
        residuals.push(spare * (pair.differenceKm[i] - inner(pair.design[i], fit.values)));
        variances.push(Math.max(0, pair.covarianceKm2[i][i] - sandwich([pair.design[i]], absorbed)[0][0]));
      }
    }
    return scatterVariance(residuals, variances);
  };
  const level = along([0, 1]);
  return [level, level, along([2])];
}

/**
 * Fits ours = reference + shift + rotation × reference + scale · reference, on the principal axes. Directions alone
 * say nothing of scale, so a reference without heights gets six parameters.
 */
export function compareWithCatalogue(
  network: Network,
  matches: readonly { crater: number; point: ReferencePoint }[],
): Comparison {
  const size = matches.some(({ point }) => point.radiusKm !== null) ? 7 : 6;
  const pairs = matches.map(({ crater, point }) => pairOf(network, crater, point, size));
  let used = pairs;
  let fitted = pairs.flatMap((pair) => equationsOf(pair, [1, 1, 1]));
  let fit = solve(normalsOf(fitted, size));
  const absorbed = fit ? errorsOf(fit, propagate(fitted, size, network)).measurement : [];
  for (let round = 1; fit && round < ROUNDS; round++) {
    const { values } = fit;
    const scatterKm2 = scatterOf(pairs, fit, absorbed);
    const equations = pairs.map((pair) => equationsOf(pair, scatterKm2));
    const agrees = equations.map(
      (own) =>
        own.reduce((sum, { design, value }) => sum + (value - inner(design, values)) ** 2, 0) < OUTLIER_SIGMAS ** 2,
    );
    used = pairs.filter((_, i) => agrees[i]);
    fitted = equations.filter((_, i) => agrees[i]).flat();
    fit = solve(normalsOf(fitted, size));
  }
  if (!fit) return { estimates: [], differences: [] };

  const final = fit;
  const parameters = PARAMETERS.slice(0, size).map(({ factor, ...words }, i) => ({
    ...words,
    of: only(i, size, factor),
  }));
  const lengthsKm = used.map((pair) => Math.hypot(...residualsOf(pair, final)));
  const inFit = new Set(used);
  return {
    estimates: estimatesOf(parameters, fit, comparisonErrors(fit, fitted, network), {
      n_craters: used.length,
      rms_km: rmsOf(lengthsKm),
    }),
    differences: pairs.map((pair) => {
      const [east, north, up] = residualsOf(pair, final);
      return {
        id: network.ids[pair.crater],
        reference_height_km: pair.radiusKm && pair.radiusKm - MOON_RADIUS_KM,
        height_difference_km: pair.radiusKm && norm(positionOf(network, pair.crater)) - pair.radiusKm,
        residual_east_km: east,
        residual_north_km: north,
        residual_height_km: up ?? null,
        used: inFit.has(pair),
      };
    }),
  };
}
