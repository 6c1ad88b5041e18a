import type { ExposureLog } from "./exposures.js";
import { methodColumnsAt } from "./method-columns.js";
import type { Measurements } from "./plates.js";
import type { Reading } from "./reading.js";
import type { Crater, CraterPoints } from "./types.js";
import { quoted } from "../wording.js";

/** A stable counting sort of `rows` by `keys`. `starts` has where each key's rows begin, and where the last end. */
function sortedBy(rows: Int32Array, keys: Int32Array, keyCount: number): { rows: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(keyCount + 1);
  for (let at = 0; at < rows.length; at++) starts[keys[at] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const sorted = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) sorted[next[keys[rows[at]]]++] = rows[at];
  return { rows: sorted, starts };
}

function ascendWithin(rows: Int32Array, keys: Int32Array, groups: Int32Array): boolean {
  for (let at = 1; at < rows.length; at++)
    if (keys[rows[at]] < keys[rows[at - 1]] && groups[rows[at]] === groups[rows[at - 1]]) return false;
  return true;
}

/** Each exposure's craters in the campaign's order, in linear time. `placeOf` turns a list's numbers into the campaign's. */
export function craterPointsOf(
  { craters: measured, file }: Measurements,
  placeOf: Int32Array,
  craters: readonly Crater[],
  { exposures }: ExposureLog,
  reading: Reading,
): CraterPoints[] {
  const places = new Int32Array(measured.count);
  const asTyped = new Int32Array(measured.count);
  for (let row = 0; row < measured.count; row++) {
    places[row] = placeOf[measured.crater[row]];
    asTyped[row] = row;
  }
  const byExposure = (rows: Int32Array): ReturnType<typeof sortedBy> =>
    sortedBy(rows, measured.exposure, exposures.length);
  // A sort by crater jumps about in memory, and most tables are in that order already.
  const first = byExposure(asTyped);
  const { rows, starts } = ascendWithin(first.rows, places, measured.exposure)
    ? first
    : byExposure(sortedBy(asTyped, places, craters.length).rows);
  return exposures.map(({ id }, exposure) => {
    const start = starts[exposure];
    const count = starts[exposure + 1] - start;
    const points = { craterIndex: new Int32Array(count), xMm: new Float64Array(count), yMm: new Float64Array(count) };
    for (let at = 0; at < count; at++) {
      const row = rows[start + at];
      points.craterIndex[at] = places[row];
      points.xMm[at] = measured.xMm[row];
      points.yMm[at] = measured.yMm[row];
      if (at > 0 && points.craterIndex[at - 1] === places[row]) {
        const message = `duplicate crater ${quoted(craters[places[row]].id)} on exposure ${quoted(id)}: it is also on line ${measured.line[rows[start + at - 1]]}`;
        reading.error("duplicate", message, { file, line: measured.line[row] });
      }
    }
    const { sigmaMm } = measured;
    const ownRows = rows.subarray(start, start + count);
    const own = sigmaMm && Float64Array.from(ownRows, (row) => sigmaMm[row]);
    return { ...points, ...(own?.some(Boolean) && { sigmaMm: own }), ...methodColumnsAt(measured.methods, ownRows) };
  });
}
