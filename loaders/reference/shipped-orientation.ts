import type { EarthOrientationTable } from "../time/earth-orientation.js";

const [NEWLINE, MINUS, POINT, ZERO, HASH] = [10, 45, 46, 48, 35];
const SHORTEST_LINE_BYTES = 14;

/**
 * Reads earth-orientation.csv: four plain decimals a line, and one remark where the forecasts begin. Every command
 * loads it and it is known to be sound, so this skips the checks of `parseEarthOrientation`, which take ten times as long.
 */
export function parseShippedEarthOrientation(bytes: Uint8Array, name: string): EarthOrientationTable {
  const columns = [0, 1, 2, 3].map(() => new Float64Array(Math.ceil(bytes.length / SHORTEST_LINE_BYTES)));
  let [cell, firstPredictedRow] = [0, -1];
  for (let at = bytes.indexOf(NEWLINE) + 1; at < bytes.length; at++, cell++) {
    if (bytes[at] === HASH) [at, firstPredictedRow] = [bytes.indexOf(NEWLINE, at) + 1, cell / 4];
    const sign = bytes[at] === MINUS ? (at++, -1) : 1;
    let digits = 0;
    let divisor = 1;
    for (; bytes[at] >= ZERO; at++) digits = 10 * digits + bytes[at] - ZERO;
    if (bytes[at] === POINT) {
      for (at++; bytes[at] >= ZERO; at++, divisor *= 10) digits = 10 * digits + bytes[at] - ZERO;
    }
    columns[cell % 4][cell >> 2] = (sign * digits) / divisor;
  }
  const [mjd, poleXArcsec, poleYArcsec, ut1MinusUtcS] = columns.map((column) => column.subarray(0, cell / 4));
  return { name, mjd, poleXArcsec, poleYArcsec, ut1MinusUtcS, firstPredictedMjd: mjd[firstPredictedRow] ?? null };
}
