import { modelDeltaT } from "./delta-t.js";
import { type NewLeap, newLeapsS } from "./leaps.js";
import { taiMinusUtcS } from "./utc.js";

/** Daily values at 0h UTC, in ascending order of `mjd`. Days may be missing. */
export interface EarthOrientationTable {
  /** How messages name the table. */
  name: string;
  mjd: ArrayLike<number>;
  poleXArcsec: ArrayLike<number>;
  poleYArcsec: ArrayLike<number>;
  ut1MinusUtcS: ArrayLike<number>;
  /** From this day on the values are forecasts. */
  firstPredictedMjd?: number | null;
  /** In order of date. */
  newLeaps?: readonly NewLeap[];
}

export interface EarthOrientation {
  poleXArcsec: number;
  poleYArcsec: number;
  deltaTS: number;
  /** Null where the preferred table covers the date. */
  doubt: {
    /** What stood in for the table, to follow "used": `the shipped table`. */
    substitute: string;
    /** How far `deltaTS` and the pole may be out. */
    deltaTErrorS: number;
    poleErrorArcsec: number;
  } | null;
}

export const TT_MINUS_TAI_S = 32.184;

/** Linear interpolation over more days than this misses the fortnightly tide by over a millisecond. */
const LONGEST_STEP_DAYS = 5;
/** The length of day has stayed within this of 86400 s since 1962. */
const FASTEST_DRIFT_S_PER_DAY = 0.004;
/** Leap seconds keep UT1 − UTC within this. */
const LARGEST_UT1_MINUS_UTC_S = 0.9;
const LARGEST_POLE_ARCSEC = 0.6;

/** The last row not after `mjd`, or −1. */
function rowAtOrBefore(table: EarthOrientationTable, mjd: number): number {
  let [low, high] = [-1, table.mjd.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (table.mjd[middle] <= mjd) low = middle;
    else high = middle;
  }
  return low;
}

/** Unlike UT1 − UTC, this has no steps, so it can be interpolated. */
function deltaTOfRow(table: EarthOrientationTable, row: number): number {
  const mjd = table.mjd[row];
  return TT_MINUS_TAI_S + taiMinusUtcS(mjd) + newLeapsS(table.newLeaps ?? [], mjd) - table.ut1MinusUtcS[row];
}

function interpolate(table: EarthOrientationTable, mjd: number): EarthOrientation | null {
  const row = rowAtOrBefore(table, mjd);
  if (row < 0) return null;
  const next = table.mjd[row] === mjd ? row : row + 1;
  if (next === table.mjd.length || table.mjd[next] - table.mjd[row] > LONGEST_STEP_DAYS) return null;
  const fraction = next === row ? 0 : (mjd - table.mjd[row]) / (table.mjd[next] - table.mjd[row]);
  const between = (a: number, b: number): number => a + fraction * (b - a);
  return {
    poleXArcsec: between(table.poleXArcsec[row], table.poleXArcsec[next]),
    poleYArcsec: between(table.poleYArcsec[row], table.poleYArcsec[next]),
    deltaTS: between(deltaTOfRow(table, row), deltaTOfRow(table, next)),
    doubt: null,
  };
}

/** The leap seconds that only a table knows of. */
export function newLeapsOf(tables: readonly EarthOrientationTable[]): readonly NewLeap[] {
  return tables.find(({ newLeaps }) => newLeaps?.length)?.newLeaps ?? [];
}

/** Every way to guess at a date that no table covers. */
function guesses(
  tables: readonly EarthOrientationTable[],
  mjd: number,
): [substitute: string, deltaTS: number, errorS: number][] {
  const model = modelDeltaT(mjd);
  const leapsS = taiMinusUtcS(Math.floor(mjd)) + newLeapsS(newLeapsOf(tables), mjd);
  const found: [string, number, number][] = model
    ? [["the ΔT polynomials of Espenak and Meeus", model.deltaTS, model.errorS]]
    : [["UT1 = UTC", TT_MINUS_TAI_S + leapsS, LARGEST_UT1_MINUS_UTC_S]];
  for (const table of model ? [] : tables) {
    const before = rowAtOrBefore(table, mjd);
    for (const row of [before, before + 1].filter((row) => row >= 0 && row < table.mjd.length)) {
      const errorS = Math.abs(mjd - table.mjd[row]) * FASTEST_DRIFT_S_PER_DAY;
      found.push(["the nearest tabulated ΔT", deltaTOfRow(table, row), errorS]);
    }
  }
  return found;
}

/** Pole and ΔT = TT − UT1 at a UTC date, from the first table that covers it, or else the best guess. */
export function earthOrientationAt(tables: readonly EarthOrientationTable[], mjd: number): EarthOrientation {
  for (const [rank, table] of tables.entries()) {
    const found = interpolate(table, mjd);
    if (!found) continue;
    const forecastDays = mjd - (table.firstPredictedMjd ?? Infinity) + 1;
    if (forecastDays > 0) {
      // Three times the standard errors that IERS Bulletin A states for its forecasts.
      const errors = { deltaTErrorS: 0.00075 * forecastDays ** 0.75, poleErrorArcsec: 0.002 * forecastDays ** 0.8 };
      return { ...found, doubt: { substitute: `the forecast in ${table.name}`, ...errors } };
    }
    // IERS series differ from each other by about this much.
    return rank === 0
      ? found
      : { ...found, doubt: { substitute: table.name, deltaTErrorS: 0.003, poleErrorArcsec: 0.03 } };
  }
  const [substitute, deltaTS, deltaTErrorS] = guesses(tables, mjd).reduce((a, b) => (b[2] < a[2] ? b : a));
  const doubt = { substitute: `${substitute} and no polar motion`, deltaTErrorS, poleErrorArcsec: LARGEST_POLE_ARCSEC };
  return { poleXArcsec: 0, poleYArcsec: 0, deltaTS, doubt };
}
