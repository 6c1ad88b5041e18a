import { median } from "d3";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { LARGEST_DEPTH_SIGMA_KM, LEAST_SPREAD_DEG, RAD_PER_DEG } from "../kit/constants.js";
import { derived, type Rows } from "../kit/rows.js";

/** One crater's catalogue entry, and the sums of equation 20 over the exposures that are kept. */
export interface NormalEquations {
  id: string;
  crater: string;
  lon_deg: number;
  lat_deg: number;
  xi_km: number;
  eta_km: number;
  zeta_km: number;
  catalogue_sigma_zeta_m: number;
  /** Exposures in the catalogue's solution, and those of them that are kept. */
  catalogue_m: number;
  m: number;
  /** AᵀGA, with 1, 2, 3 for ξ, η, ζ. */
  n11: number;
  n12: number;
  n13: number;
  n22: number;
  n23: number;
  n33: number;
  /** AᵀGZ and ZᵀGZ, where Z is the residual from the catalogue's position. */
  b1: number;
  b2: number;
  b3: number;
  zgz: number;
}

export type Solved = Pick<NormalEquations, "id" | "crater" | "lon_deg" | "lat_deg" | "xi_km" | "eta_km" | "zeta_km"> &
  Record<`shift_${"xi" | "eta" | "zeta" | "height"}_m` | `sigma_${"xi" | "eta" | "zeta"}_m`, number> & {
    n_exposures: number;
    catalogue_sigma_zeta_m: number;
  };

/** The reduction's own limits. With a total weight W and views spread by s, N has the trace 2W and its inverse 1/(Ws²). */
function isDetermined(trace: number, inverseTraceKm2: number): boolean {
  const spreadDeg = Math.sqrt(2 / (trace * inverseTraceKm2)) / RAD_PER_DEG;
  return spreadDeg >= LEAST_SPREAD_DEG && inverseTraceKm2 <= LARGEST_DEPTH_SIGMA_KM ** 2;
}

/** Equations 20 to 22 for one crater. Null where the exposures that remain cannot fix it. */
export function solveCrater(sums: NormalEquations): Solved | null {
  const { id, crater, lon_deg, lat_deg, m, n11, n12, n13, n22, n23, n33, b1, b2, b3, zgz } = sums;
  if (m < 2) return null;
  const cholesky = new CholeskyDecomposition([
    [n11, n12, n13],
    [n12, n22, n23],
    [n13, n23, n33],
  ]);
  if (!cholesky.isPositiveDefinite()) return null;
  const inverse = cholesky.solve(Matrix.eye(3));
  if (m < sums.catalogue_m && !isDetermined(n11 + n22 + n33, inverse.trace())) return null;

  const step = [0, 1, 2].map((row) => inverse.get(row, 0) * b1 + inverse.get(row, 1) * b2 + inverse.get(row, 2) * b3);
  const unitVariance = Math.max(0, zgz - step[0] * b1 - step[1] * b2 - step[2] * b3) / (2 * m - 3);
  const sigmasM = inverse.diag().map((variance) => 1000 * Math.sqrt(unitVariance * variance));
  const before = [sums.xi_km, sums.eta_km, sums.zeta_km];
  const after = before.map((value, axis) => value + step[axis]);
  return {
    id,
    crater,
    lon_deg,
    lat_deg,
    n_exposures: m,
    xi_km: after[0],
    eta_km: after[1],
    zeta_km: after[2],
    shift_xi_m: 1000 * step[0],
    shift_eta_m: 1000 * step[1],
    shift_zeta_m: 1000 * step[2],
    shift_height_m: 1000 * (Math.hypot(...after) - Math.hypot(...before)),
    sigma_xi_m: sigmasM[0],
    sigma_eta_m: sigmasM[1],
    sigma_zeta_m: sigmasM[2],
    catalogue_sigma_zeta_m: sums.catalogue_sigma_zeta_m,
  };
}

export function solveAgain(sums: Rows<NormalEquations>): Rows<Solved> {
  const comment =
    "-- This gives the sums of equation 20, not the rows of the CSV. The page solves them for each crater,\n" +
    "-- and leaves out any crater that the exposures kept cannot fix.";
  return derived(
    { sql: `${comment}\n${sums.sql}` },
    sums.flatMap((row) => solveCrater(row) ?? []),
  );
}

type Comparison = Record<string, string | number | null>;

/** The page's solution beside `catalogue`, a row with the same medians for the published one. */
export function compareSolutions(solved: Rows<Solved>, catalogue: Rows<Comparison>): Rows<Comparison> {
  const any = solved.length > 0;
  const rms = (axis: "xi" | "eta" | "zeta"): number | null =>
    any ? Math.sqrt(solved.reduce((sum, row) => sum + row[`shift_${axis}_m`] ** 2, 0) / solved.length) : null;
  const lengthOf = (row: Solved): number => Math.hypot(row.shift_xi_m, row.shift_eta_m, row.shift_zeta_m);
  const own = {
    solution: "Solved in this page",
    craters: solved.length,
    median_sigma_xi_m: median(solved, (row) => row.sigma_xi_m) ?? null,
    median_sigma_eta_m: median(solved, (row) => row.sigma_eta_m) ?? null,
    median_sigma_zeta_m: median(solved, (row) => row.sigma_zeta_m) ?? null,
    rms_shift_xi_m: rms("xi"),
    rms_shift_eta_m: rms("eta"),
    rms_shift_zeta_m: rms("zeta"),
    largest_shift_m: any ? solved.reduce((largest, row) => Math.max(largest, lengthOf(row)), 0) : null,
  };
  const published = Object.fromEntries(Object.keys(own).map((column) => [column, catalogue[0][column] ?? null]));
  const comment = "-- The second row is worked out in the page, from the craters that it solves with the next query.";
  return derived({ sql: `-- This gives the first row.\n${catalogue.sql};\n\n${comment}\n${solved.sql}` }, [
    published,
    own,
  ]);
}
