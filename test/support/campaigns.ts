import { readFileSync } from "node:fs";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { type Campaign, loadAlmanac, readCampaign, reduce, rowsOf } from "../../loaders/index.js";
import { campaignPath } from "./paths.js";

export const almanac = loadAlmanac();

/** A fresh copy that a test may edit. */
export const campaignOf = (name: string): any => structuredClone(readCampaign(campaignPath(name)));

export const truthOf = (name: string, file: string) =>
  csvParse(readFileSync(join(campaignPath(name), "truth", file), "utf8")) as any[];

/** Every table as rows; the long residual table only when asked for. */
export function reduced(campaign: Campaign) {
  const { tables, problems, network } = reduce(campaign, almanac);
  return {
    tables,
    problems,
    network,
    summary: rowsOf(tables.summary)[0],
    catalogue: rowsOf(tables.catalogue),
    exposures: rowsOf(tables.exposures),
    rejections: rowsOf(tables.rejections),
  };
}

export const rms = (values: number[]) =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** Rms errors in ξ, η, ζ of the solved craters, in metres. */
export function errorsM(rows: any[], solution: string, truth: any[]) {
  const byId = new Map(truth.map((row) => [row.id, row]));
  const solved = rows.filter((row) => row.solution === solution && (row.status ?? "solved") === "solved");
  return ["xi_km", "eta_km", "zeta_km"].map(
    (axis) => 1000 * rms(solved.map((row) => row[axis] - byId.get(row.id)[axis])),
  );
}
