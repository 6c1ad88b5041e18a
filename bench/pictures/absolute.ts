import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Crater } from "../../loaders/campaign/types.js";
import { mean, median, rms } from "../../loaders/maths/averages.js";
import { add, rotate, subtract, type Vec3 } from "../../loaders/maths/vector.js";
import { pointOfCrater } from "../../loaders/measure/gazetteer.js";
import { reduceFolder } from "../../loaders/publish/reduce-folder.js";
import { rowsOf } from "../../loaders/schema/table.js";
import { readRows, type Row } from "./measured.js";

/** Each solved crater's place less its listed one, and its sigmas, on the mean-Earth axes: towards Earth, east, north. */
function solved(
  folder: string,
  list?: readonly Crater[],
): { id: string; seen: number; offsetKm: Vec3; sigmaKm: number[] }[] {
  const { campaign, almanac, reduction } = reduceFolder(folder);
  const { ids, positionKm, covarianceKm2 } = reduction.network;
  const listed = new Map((list ?? campaign.craters).map((crater) => [crater.id, pointOfCrater(crater)]));
  const joint = rowsOf(reduction.tables.catalogue).filter(({ solution }) => solution === "joint");
  const seen = new Map(joint.map((row) => [row.id, row.n_exposures]));
  return ids.map((id, i) => {
    const placeKm = rotate(almanac.ephemeris.meanEarthFromPrincipal, [
      positionKm[3 * i],
      positionKm[3 * i + 1],
      positionKm[3 * i + 2],
    ]);
    const sigmaKm = [0, 4, 8].map((k) => Math.sqrt(covarianceKm2[9 * i + k]));
    return { id, seen: seen.get(id) ?? 0, offsetKm: subtract(placeKm, listed.get(id) ?? [0, 0, 0]), sigmaKm };
  });
}

/** Reduces measured frames of a deformed Moon, with clocks and sites taken as exact, against its true displacements. */
export function againstDeformedMoon(
  folder: string,
  truth: string,
): { count: number; rmsM: number[]; inside: number[] } {
  const settings = join(folder, "campaign.yaml");
  writeFileSync(settings, readFileSync(settings, "utf8").replace(/(clock_s|site_m): .*/g, "$1: 0"));
  const moves = new Map(readRows(join(truth, "displacements.csv")).map((row) => [row.id, row]));
  const craters = solved(folder).flatMap(({ id, seen, offsetKm, sigmaKm }) => {
    const move = moves.get(id);
    return move && seen >= 6 ? { errorKm: add(offsetKm, [-move.dx_km, -move.dy_km, -move.dz_km]), sigmaKm } : [];
  });
  return {
    count: craters.length,
    rmsM: [0, 1, 2].map((k) => 1000 * rms(craters.map(({ errorKm }) => errorKm[k]))),
    inside: [0, 1, 2].map((k) =>
      mean(craters.map(({ errorKm, sigmaKm }) => Number(Math.abs(errorKm[k]) < 1.96 * sigmaKm[k]))),
    ),
  };
}

/** Named stars against their true centres. Errors are distances, not single coordinates. */
export function againstTrueStars(
  stars: readonly Row[],
  truth: string,
): Record<"named" | "wrong" | "medianPx" | "rmsPx" | "perSigma", number> {
  const centres = new Map(
    readRows(join(truth, "stars.csv")).map((row) => [`${row.file.split(".")[0]} ${row.id}`, row]),
  );
  const found = stars.flatMap(({ exposure, id, x_px, y_px, sigma_px }) => {
    const centre = centres.get(`${exposure} ${id}`);
    return centre ? { missPx: Math.hypot(+x_px - +centre.x_px, +y_px - +centre.y_px), sigmaPx: +sigma_px } : [];
  });
  const right = found.filter(({ missPx }) => missPx < 1);
  return {
    named: right.length,
    wrong: found.length - right.length,
    medianPx: median(right.map(({ missPx }) => missPx)),
    rmsPx: rms(right.map(({ missPx }) => missPx)),
    perSigma: rms(right.map(({ missPx, sigmaPx }) => missPx / sigmaPx)) / Math.SQRT2,
  };
}

/** How far a campaign's craters lie from those of a list, by default its own, as seen from Earth. */
export function acrossTheSky(folder: string, list?: readonly Crater[]): { count: number; medianKm: number } {
  const craters = solved(folder, list);
  return {
    count: craters.length,
    medianKm: median(craters.map(({ offsetKm }) => Math.hypot(offsetKm[1], offsetKm[2]))),
  };
}
