// The correlation function of the near side's relief, from which `height_share_measured` knows what a patch copies.
import { alignedColumns } from "../../loaders/cli/columns.js";
import { sum } from "../../loaders/maths/averages.js";
import { fromDegrees } from "../../loaders/maths/vector.js";
import { readGazetteer } from "../../loaders/campaign/craters.js";
import { gridHeightKm, rimHeightKm } from "../../loaders/reference/elevation-grid.js";
import { shippedTerrain } from "../../loaders/reference/terrain.js";
import { RELIEF_CORRELATION } from "../../loaders/tables/patch-share.js";
import { fitShape } from "./shape.js";

const LEAST_FACING = 0.25;
const terrain = shippedTerrain();

/** At the gazetteer's places (1), or at their mirror images (−1), which are ordinary ground spread as widely. */
function correlations(sense: number): number[] {
  const places = readGazetteer()
    .craters.map(({ lonDeg, latDeg }) => ({ lonDeg, latDeg: sense * latDeg }))
    .map((place) => ({ ...place, up: fromDegrees(place.lonDeg, place.latDeg) }))
    .filter(({ up }) => up[0] > LEAST_FACING);
  const heightsKm = places.map(({ lonDeg, latDeg }) => gridHeightKm(terrain, lonDeg, latDeg));
  const shapeKm = fitShape(
    places.map(({ up }) => up),
    heightsKm,
  );
  const covariance = (distanceKm: number): number =>
    sum(
      places.map(({ lonDeg, latDeg, up }, i) => {
        const ringKm = rimHeightKm(terrain, lonDeg, latDeg, 2 * distanceKm);
        // A ring that leaves the terrain counts for nothing.
        return (heightsKm[i] - shapeKm(up)) * (ringKm - shapeKm(up)) || 0;
      }),
    );
  return RELIEF_CORRELATION.map(([distanceKm]) => covariance(distanceKm) / covariance(0));
}

const [ground, craters] = [correlations(-1), correlations(1)];
const rows = RELIEF_CORRELATION.map(([distanceKm, taken], i) => [
  String(distanceKm),
  ...[taken, ground[i], craters[i]].map((value) => value.toFixed(2)),
]);
console.log(alignedColumns([["km", "taken", "ordinary ground", "craters' centres"], ...rows], 0).join("\n"));
