import { MOON_RADIUS_KM } from "../maths/units.js";
import type { Problem } from "../problems.js";
import { referencePath } from "../reference/paths.js";
import { type ListedCrater, placeStepDeg, sigmaReader } from "./crater-errors.js";
import { folded, IdIndex } from "./ids.js";
import { Reading } from "./reading.js";
import { angleReader, DEGREE_UNITS } from "./table/angles.js";
import { readTable } from "./table/read.js";
import type { Table } from "./table/table.js";
import type { Crater, InputFile } from "./types.js";

const GAZETTEER = "gazetteer.csv";
const WITHOUT_EXPORT = "(without this file the shipped gazetteer is used, which has the lettered craters too)";
const GAZETTEER_PATH = referencePath(GAZETTEER);
const KILOMETRES = { km: 1, m: 0.001 };
const ROUNDING_KM = 0.1;
const ANGLE = { units: DEGREE_UNITS, defaultUnit: "deg", required: true };
const LAYOUT = {
  id: { names: ["id", "crater_id", "feature_id", "crater"], expected: true },
  name: { names: ["name", "feature_name", "crater_name", "clean_feature_name"], severalWords: true },
  lon: { names: ["lon", "longitude", "long", "centre_longitude", "centre_lon"], ...ANGLE },
  lat: { names: ["lat", "latitude", "centre_latitude", "centre_lat"], ...ANGLE },
  diameter: { names: ["diameter", "diam"], units: KILOMETRES, defaultUnit: "km", range: [0, 3500] },
  // The distance from the Moon's centre: the range refuses a crater's own radius.
  radius: { names: ["radius"], units: KILOMETRES, defaultUnit: "km", range: [1700, 1780] },
  height: { names: ["height", "elevation", "altitude", "elev"], units: KILOMETRES, range: [-40, 40] },
  sigma: { names: ["sigma"], units: KILOMETRES, range: [0.0001, 3500], oftenBlank: true },
} as const;

export interface CraterList {
  /** Numbered as in `index`. */
  craters: Crater[];
  index: IdIndex;
  /** A gazetteer lists far more craters than a campaign is about. */
  isGazetteer: boolean;
}

/** `Litke (Lütke) A` is also `Litke A` and `Lütke A`. */
function spellings(name: string): string[] {
  const match = /^([^(]+) \(([^)]+)\)(.*)$/.exec(name);
  return match ? [match[1] + match[3], match[2] + match[3]] : [];
}

/** The IAU's export has no ids unless they are asked for, so its craters also answer to the shipped gazetteer's. */
function shippedIds(reading: Reading): (name: string) => string[] {
  let ids: Map<string, string> | undefined;
  return (name) => {
    ids ??= new Map(gazetteerList(reading).craters.map((crater) => [folded(crater.name ?? ""), crater.id]));
    const id = ids.get(folded(name));
    return id ? [id] : [];
  };
}

/** A row's distance from the Moon's centre: its radius, else its height over the reference sphere, else that sphere. */
function radiusReader(table: Table<keyof typeof LAYOUT>): (row: number) => number {
  const radius = table.optional("radius");
  const height = table.withUnit("height").at(0);
  let told = false;
  return (row) => {
    const [radiusKm, heightKm] = [radius, height].map((column) => column?.optionalNumber(row) ?? null);
    if (heightKm === null) return radiusKm ?? MOON_RADIUS_KM;
    const agrees = radiusKm !== null && Math.abs(radiusKm - MOON_RADIUS_KM - heightKm) < ROUNDING_KM;
    if (!told && !agrees) {
      const what = `${height?.heading.name} as a height over the sphere of ${MOON_RADIUS_KM} km`;
      if (radiusKm === null) table.reading.notice("crater-height", `taking ${what}`, table.source(row));
      else
        table.reading.warn("column", `${radius?.heading.name} is used, but disagrees with ${what}`, table.source(row));
      told = true;
    }
    return radiusKm ?? MOON_RADIUS_KM + heightKm;
  };
}

export function craterList(path: string, reading: Reading, file = reading.nameOf(path), place = file): CraterList {
  const table = readTable(path, LAYOUT, reading, { file, sheet: "craters" });
  const names = table.optional("name");
  const ids = table.optional("id") ?? names ?? table.column("id");
  const [lon, lat] = [table.column("lon"), table.column("lat")];
  const [lonOf, latOf] = [angleReader(lon, "longitude"), angleReader(lat, "latitude")];
  const [diameter, radiusOf, sigmaOf] = [table.optional("diameter"), radiusReader(table), sigmaReader(table)];
  const [target, system] = [table.extra("target"), table.extra("coordinatesystem")];
  const fromIau = names?.name.endsWith("feature_name") ?? false;
  const idsOfName = fromIau && ids === names ? shippedIds(reading) : (): string[] => [];
  const index = new IdIndex("crater", fromIau && place === file ? `${file} ${WITHOUT_EXPORT}` : place, (row) => {
    const name = names?.text(row);
    return name ? [[name], [...spellings(name), ...idsOfName(name)]] : [];
  });
  const craters: ListedCrater[] = [];
  for (let row = 0; row < table.rowCount; row++) {
    if (fromIau && target && target.text(row).toLowerCase() !== "moon") continue;
    const id = ids.id(row);
    // The export repeats a feature for each reference or quadrangle that it has.
    if (id === null || (fromIau && index.rowOf(id) !== undefined) || !index.add(id, ids, row)) continue;
    const [lonDeg, latDeg, sigmaKm] = [lonOf(row) ?? NaN, latOf(row) ?? NaN, sigmaOf(row)];
    const crater: ListedCrater = {
      id,
      name: names && !/^-*$/.test(names.text(row)) ? names.text(row) : null,
      lonDeg: system && /\+\s*west/i.test(system.text(row)) ? -lonDeg : lonDeg,
      latDeg,
      radiusKm: radiusOf(row),
      diameterKm: diameter?.optionalNumber(row) || null,
    };
    if (sigmaKm !== null) crater.sigmaKm = sigmaKm;
    // The shipped list is not the user's to mend.
    if (path !== GAZETTEER_PATH)
      crater.source = { ...table.source(row), stepDeg: placeStepDeg([lon.text(row), lat.text(row)], [lonDeg, latDeg]) };
    craters.push(crater);
  }
  table.tellOfUnread();
  return { craters, index, isGazetteer: fromIau };
}

export function gazetteerList(reading: Reading): CraterList {
  const place = "the shipped gazetteer, which stands in for craters.csv";
  return { ...craterList(GAZETTEER_PATH, reading, GAZETTEER, place), isGazetteer: true };
}

export interface CraterFile {
  /** In the file's order. */
  craters: Crater[];
  problems: Problem[];
  inputs: InputFile[];
}

/** A list of craters in any form that a campaign takes. Throws InputError. */
export function readCraterList(path: string): CraterFile {
  const reading = new Reading();
  const { craters } = reading.strictly(() => craterList(path, reading));
  return { craters, problems: reading.problems, inputs: reading.inputs };
}

/** The craters of the shipped IAU gazetteer. */
export function readGazetteer(): CraterFile {
  return readCraterList(GAZETTEER_PATH);
}
