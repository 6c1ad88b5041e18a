import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { MOON_RADIUS_KM, wrap360 } from "../../maths/units.js";
import { isOnPrincipalAxes, PDS_SAMPLES } from "../lola.js";
import { parsePdsLabel } from "../pds-label.js";
import { type HeightRaster, lunarSphereKm, terrainError, unitKmOf } from "./raster.js";

const MOST_LABEL_BYTES = 1e6;
const LABEL_START = /^.{0,200}?(?:PDS_VERSION_ID|ODL_VERSION_ID|RECORD_TYPE)\s*=/s;
/** `"FILE"`, `("FILE", 12)`, `12` or `4096 <BYTES>`: where the image starts, in records or bytes from 1. */
const POINTER = /\^IMAGE\s*=\s*\(?\s*(?:"([^"]+)"|([a-z][\w.-]*))?[\s,]*(?:(\d+)\s*(<BYTES>)?)?/i;
const SAMPLES_AT_ONCE = 4e6;

export function bytesAt(path: string, start: number, length: number): Buffer {
  const [descriptor, bytes] = [openSync(path, "r"), Buffer.alloc(length)];
  try {
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, start));
  } finally {
    closeSync(descriptor);
  }
}

function labelIn(path: string): string | null {
  const text = bytesAt(path, 0, MOST_LABEL_BYTES).toString("latin1");
  return LABEL_START.test(text) || /\.lbl$/i.test(path) ? text.split(/^\s*END\s*$/m)[0] : null;
}

/** A grid's files, from either of them. Null if `path` is neither. */
export function pdsFilesOf(path: string, file: string): { imagePath: string; labelPath: string | null } | null {
  const stem = path.slice(0, path.length - extname(path).length);
  const own = labelIn(path);
  if (own === null) {
    const labelPath = [`${stem}.lbl`, `${stem}.LBL`].find(existsSync) ?? null;
    return /\.(?:img|dat|raw|bin)$/i.test(path) && (labelPath || /\.img$/i.test(path))
      ? { imagePath: path, labelPath }
      : null;
  }
  const [, quoted, bare, start] = POINTER.exec(own) ?? [];
  const named = (quoted ?? bare)?.replace(/^.*[\\/]/, "");
  if (!named && start) return { imagePath: path, labelPath: path };
  const spellings = named ? [named, named.toLowerCase()].map((name) => join(dirname(path), name)) : [];
  const imagePath = [...spellings, `${stem}.img`, `${stem}.IMG`].find(existsSync);
  if (!imagePath) throw terrainError(file, `the label's ${named ?? ".img file"} is not beside it`);
  return { imagePath, labelPath: path };
}

/** As LOLA's grids of the whole Moon are. */
function labelOfLola(size: number, file: string): string {
  const rows = Math.sqrt(size / 4);
  if (!(rows > 0 && rows % 180 === 0)) {
    const cause = `it has no label beside it, and its ${size} bytes are not those of a LOLA grid of the whole Moon, such as ldem_4.img`;
    throw terrainError(file, `${cause}. Put its .lbl file beside it`);
  }
  return `LINES = ${rows} LINE_SAMPLES = ${2 * rows} SAMPLE_TYPE = LSB_INTEGER SAMPLE_BITS = 16 UNIT = METER SCALING_FACTOR = 0.5`;
}

/** A PDS3 image in the simple cylindrical or equirectangular projection: the whole Moon, or a tile. */
export function openPds(imagePath: string, labelPath: string | null, file: string): HeightRaster {
  const { size } = statSync(imagePath);
  const text = (labelPath && labelIn(labelPath)) ?? labelOfLola(size, file);
  const label = parsePdsLabel(text);
  const stated = (key: string, otherwise?: number): number => {
    const value = Number(label.get(key) ?? otherwise);
    if (Number.isFinite(value)) return value;
    throw terrainError(file, `its label gives no number for ${key}`);
  };
  const target = label.get("TARGET_NAME") ?? "MOON";
  if (!/MOON/i.test(target)) throw terrainError(file, `its label says that it is of ${target}, not the Moon`);
  const projection = label.get("MAP_PROJECTION_TYPE") ?? "EQUIRECTANGULAR";
  if (!/^(?:SIMPLE.CYLINDRICAL|EQUIRECTANGULAR)$/i.test(projection)) {
    const advice = "Reproject it to a GeoTIFF: gdalwarp -t_srs IAU_2015:30100";
    throw terrainError(file, `its projection is ${projection}, not simple cylindrical or equirectangular. ${advice}`);
  }
  if (/WEST/i.test(label.get("POSITIVE_LONGITUDE_DIRECTION") ?? ""))
    throw terrainError(file, "its label counts longitudes to the west");
  if (isOnPrincipalAxes(label, basename(imagePath)))
    throw terrainError(file, "it is on the principal axes, 860 m from the craters' frame. Use the mean-Earth grid");

  const [rows, columns, bits] = [stated("LINES"), stated("LINE_SAMPLES"), stated("SAMPLE_BITS")];
  const sample = PDS_SAMPLES[`${label.get("SAMPLE_TYPE")} ${bits}`];
  if (!sample || stated("BANDS", 1) > 1 || stated("LINE_PREFIX_BYTES", 0) + stated("LINE_SUFFIX_BYTES", 0) > 0)
    throw terrainError(file, "its label gives other than one plain band of 16-bit integers or 32-bit reals");
  const [, , , first = "1", inBytes] = POINTER.exec(text) ?? [];
  const start = (Number(first) - 1) * (inBytes || first === "1" ? 1 : stated("RECORD_BYTES"));
  const rowBytes = (columns * bits) / 8;
  const spare = size - start - rows * rowBytes;
  if (spare < 0 || spare > Math.max(rowBytes, stated("RECORD_BYTES", 0)))
    throw terrainError(file, `it has ${size} bytes, but its label gives ${columns} by ${rows} samples of ${bits} bits`);

  const whole = columns === 2 * rows && !label.has("MAXIMUM_LATITUDE") ? [90, -90, 0, 360] : [];
  const [north, south, west, east] = [
    "MAXIMUM_LATITUDE",
    "MINIMUM_LATITUDE",
    "WESTERNMOST_LONGITUDE",
    "EASTERNMOST_LONGITUDE",
  ].map((key, i) => stated(key, whole[i]));
  // LOLA's and LROC's labels give the outer edges, and Kaguya's the centres of the outer pixels.
  const inset = Math.abs((north - south) * stated("MAP_RESOLUTION", 0) - (rows - 1)) < 0.01 ? 1 : 0;
  const [stepLonDeg, stepLatDeg] = [
    (wrap360(east - west) || 360) / (columns - inset),
    (south - north) / (rows - inset),
  ];
  const axis = stated("A_AXIS_RADIUS", MOON_RADIUS_KM);
  const noData = ["MISSING_CONSTANT", "CORE_NULL", "NULL", "DUMMY_DATA", "INVALID_CONSTANT"]
    .map((key) => Number(label.get(key)))
    .find(Number.isFinite);
  return {
    columns,
    rows,
    cornerLonDeg: west - (inset * stepLonDeg) / 2,
    cornerLatDeg: north - (inset * stepLatDeg) / 2,
    stepLonDeg,
    stepLatDeg,
    scale: stated("SCALING_FACTOR", 1),
    offset: stated("OFFSET", 0),
    noData: noData === undefined ? null : Math.fround(noData),
    unitKm: unitKmOf(label.get("UNIT"), file),
    sphereKm: lunarSphereKm(axis > 1e5 ? axis / 1000 : axis, file),
    blockRows: Math.ceil(SAMPLES_AT_ONCE / columns),
    samples(firstRow, rowCount) {
      const view = new DataView(bytesAt(imagePath, start + firstRow * rowBytes, rowCount * rowBytes).buffer);
      const values = new Float32Array(rowCount * columns);
      for (let at = 0; at < values.length; at++) values[at] = sample(view, at);
      return values;
    },
  };
}
