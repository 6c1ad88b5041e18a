import type { Reading } from "../campaign/reading.js";
import { angleReader, DEGREE_UNITS } from "../campaign/table/angles.js";
import { readTable } from "../campaign/table/read.js";
import type { Table } from "../campaign/table/table.js";
import type { ReferencePoint } from "./match.js";
import { MOON_RADIUS_KM, RAD_PER_DEG } from "../maths/units.js";
import { fromSpherical, norm, unit, type Vec3 } from "../maths/vector.js";

const LENGTHS = { km: 1, m: 0.001 };
const [LEAST_RADIUS_KM, MOST_RADIUS_KM] = [1700, 1780];
const ANGLE = { units: DEGREE_UNITS, defaultUnit: "deg" };
// Old catalogues count ξ, η, ζ in lunar radii, so these columns must state their unit.
const LAYOUT = {
  id: { names: ["id", "crater_id", "feature_id", "crater"] },
  name: { names: ["name", "feature_name", "crater_name", "clean_feature_name"], oftenBlank: true },
  lon: {
    names: ["lon", "longitude", "long", "centre_longitude", "centre_lon", "lon_circ_img", "lon_elli_img", "lon_e"],
    ...ANGLE,
  },
  lat: { names: ["lat", "latitude", "centre_latitude", "centre_lat", "lat_circ_img", "lat_elli_img"], ...ANGLE },
  radius: { names: ["radius"], units: LENGTHS, defaultUnit: "km", range: [LEAST_RADIUS_KM, MOST_RADIUS_KM] },
  height: { names: ["height", "elevation"], units: LENGTHS, range: [-40, 40] },
  diameter: { names: ["diameter", "diam", "diam_circ_img"], units: LENGTHS, defaultUnit: "km" },
  xi: { names: ["xi", "ξ"], units: LENGTHS },
  eta: { names: ["eta", "η"], units: LENGTHS },
  zeta: { names: ["zeta", "ζ"], units: LENGTHS },
} as const;

type CatalogueTable = Table<keyof typeof LAYOUT>;
/** Null for a row without coordinates, such as an unsolved crater's, and after an error. */
type PlaceReader = (row: number) => Pick<ReferencePoint, "direction" | "radiusKm"> | null;

function sphericalReader(table: CatalogueTable): PlaceReader {
  const [lon, lat] = [table.column("lon"), table.column("lat")];
  const [lonOf, latOf] = [angleReader(lon, "longitude"), angleReader(lat, "latitude")];
  const radius = table.optional("radius");
  const height = radius ? null : table.optional("height");
  const system = table.extra("coordinatesystem");
  return (row) => {
    if (lon.isBlank(row) && lat.isBlank(row)) return null;
    const [lonDeg, latDeg, heightKm] = [lonOf(row), latOf(row), height?.optionalNumber(row) ?? null];
    if (lonDeg === null || latDeg === null) return null;
    const sense = system && /\+\s*west/i.test(system.text(row)) ? -1 : 1;
    return {
      direction: fromSpherical(sense * lonDeg * RAD_PER_DEG, latDeg * RAD_PER_DEG),
      radiusKm: radius?.optionalNumber(row) ?? (heightKm === null ? null : MOON_RADIUS_KM + heightKm),
    };
  };
}

function rectangularReader(table: CatalogueTable): PlaceReader {
  const columns = [table.column("zeta"), table.column("xi"), table.column("eta")];
  return (row) => {
    if (columns.every((column) => column.isBlank(row))) return null;
    const [x, y, z] = columns.map((column) => column.number(row));
    if (x === null || y === null || z === null) return null;
    const pointKm: Vec3 = [x, y, z];
    const radiusKm = norm(pointKm);
    if (radiusKm >= LEAST_RADIUS_KM && radiusKm <= MOST_RADIUS_KM) return { direction: unit(pointKm), radiusKm };
    table.error(
      row,
      "value",
      `xi, eta and zeta put this crater ${radiusKm.toFixed(1)} km from the Moon's centre; expected about 1737`,
    );
    return null;
  };
}

/** Diameters only help to tell neighbours apart, so one that cannot be read is no error. */
function diameterReader(table: CatalogueTable): (row: number) => number | undefined {
  const [column] = table.candidates("diameter");
  const kmPerUnit = column?.unit === "m" ? LENGTHS.m : 1;
  return (row) => (column && Math.abs(Number(column.text(row).replace(",", ".")) * kmPerUnit)) || undefined;
}

/**
 * Another catalogue's craters. Where a file has both forms of coordinates, as selenet's own has, ξ, η, ζ are read for
 * the principal axes and longitude and latitude for the mean-Earth frame.
 */
export function readCataloguePoints(
  path: string,
  frame: "mean-earth" | "principal-axis",
  reading: Reading,
): ReferencePoint[] {
  const table = readTable(path, LAYOUT, reading);
  const has = (...fields: (keyof typeof LAYOUT)[]): boolean =>
    fields.every((field) => table.candidates(field).length > 0);
  const [spherical, rectangular] = [has("lon", "lat"), has("xi", "eta", "zeta")];
  if (!spherical && !rectangular) {
    throw table.headerError("expected the columns lon_deg and lat_deg, or xi_km, eta_km and zeta_km");
  }
  const placeOf =
    rectangular && (!spherical || frame === "principal-axis") ? rectangularReader(table) : sphericalReader(table);
  const [ids, names, solution] = [table.optional("id"), table.optional("name"), table.extra("solution")];
  const diameterOf = diameterReader(table);
  table.warnOfNearMisses();

  const rows = Array.from({ length: table.rowCount }, (_, row) => row);
  const joint = rows.filter((row) => solution?.text(row) === "joint");
  const firstRows = new Map<string, number>();
  return (joint.length > 0 ? joint : rows).flatMap((row) => {
    const [id, name, place] = [ids?.text(row) || null, names?.text(row) || null, placeOf(row)];
    if (!place) return [];
    const first = id === null ? undefined : firstRows.get(id);
    if (first !== undefined)
      table.error(row, "duplicate", `duplicate crater "${id}": it is also on line ${table.source(first).line}`);
    if (id !== null) firstRows.set(id, first ?? row);
    return [{ id, name, diameterKm: diameterOf(row), direction: place.direction, radiusKm: place.radiusKm }];
  });
}
