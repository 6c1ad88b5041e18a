// Rewrites the shipped table's days after the end of EOP 14 C04 from an IERS finals2000A.all.
// Usage: npx tsx scripts/extend-earth-orientation.ts finals2000A.all
import { readFileSync, writeFileSync } from "node:fs";
import { FORECAST_LINE, parseEarthOrientation } from "../loaders/reference/iers.js";
import { referencePath } from "../loaders/reference/paths.js";

const LAST_C04_MJD = 59912;
const path = referencePath("earth-orientation.csv");
const table = parseEarthOrientation(readFileSync(process.argv[2], "utf8"), process.argv[2]);
if (table.newLeaps?.length) throw new Error("The file shows a new leap second: add it to loaders/time/utc.ts first");

const shipped = readFileSync(path, "utf8").split("\n");
const kept = shipped.slice(0, shipped.findIndex((line) => line.startsWith(`${LAST_C04_MJD},`)) + 1);
const added = Array.from(table.mjd).flatMap((mjd, row) => {
  const line = [
    mjd,
    table.poleXArcsec[row].toFixed(6),
    table.poleYArcsec[row].toFixed(6),
    table.ut1MinusUtcS[row].toFixed(7),
  ].join();
  return mjd <= LAST_C04_MJD ? [] : mjd === table.firstPredictedMjd ? [FORECAST_LINE, line] : [line];
});
writeFileSync(path, `${[...kept, ...added].join("\n")}\n`);
