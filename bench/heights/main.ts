// Heights from real pictures against the terrain. docs/accuracy.md holds the figures.
// Takes campaign folders that `selenet measure` wrote.
import { basename } from "node:path";
import { loadAlmanac, readCampaign, rowsOf } from "../../loaders/index.js";
import { measureHeights } from "./measure.js";

const almanac = loadAlmanac();
for (const folder of process.argv.slice(2)) {
  const { craters, rmsKm, meanKm, rmsSigmaKm, inside, shareMeasured, movedKm, seconds, tables } = measureHeights(
    readCampaign(folder),
    almanac,
  );
  const [summary] = rowsOf(tables.summary);
  console.log(
    `${basename(folder)}: ${craters} craters, rms ${rmsKm.toFixed(3)} km, mean ${meanKm.toFixed(3)}, stated ${rmsSigmaKm.toFixed(3)}, ` +
      `inside ${(100 * inside).toFixed(1)} %, measured share ${shareMeasured.toFixed(2)}, moved by noisy radii ${movedKm.toFixed(3)} km, ` +
      `unit weight ${summary.unit_weight_error?.toFixed(2)}, ${summary.n_rejections} rejected, ${seconds.toFixed(1)} s of CPU`,
  );
  for (const row of rowsOf(tables.exposures)) {
    const shared =
      row.neighbour_sigma_km && `${row.neighbour_sigma_km.toFixed(2)} km over ${row.neighbour_reach_km?.toFixed(0)} km`;
    console.log(
      `    ${row.exposure}: ${row.status}, ${row.n_craters} craters, distortion ${row.distortion}, neighbours share ${shared ?? "nothing"}`,
    );
  }
}
