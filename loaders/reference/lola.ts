import type { ElevationGrid } from "./elevation-grid.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import type { Mat3 } from "../maths/vector.js";
import { inputError } from "../problems.js";
import { LUNAR_FRAMES, meanEarthRotation } from "../sky/kernels/frames.js";

type Sample = (view: DataView, index: number) => number;

/** By PDS sample type and bits. */
export const PDS_SAMPLES: Record<string, Sample> = {
  "LSB_INTEGER 16": (view, index) => view.getInt16(2 * index, true),
  "MSB_INTEGER 16": (view, index) => view.getInt16(2 * index, false),
  "LSB_UNSIGNED_INTEGER 16": (view, index) => view.getUint16(2 * index, true),
  "MSB_UNSIGNED_INTEGER 16": (view, index) => view.getUint16(2 * index, false),
  "PC_REAL 32": (view, index) => view.getFloat32(4 * index, true),
  "IEEE_REAL 32": (view, index) => view.getFloat32(4 * index, false),
};

/** The Moon's relief runs from −9.2 to +10.8 km. */
const LARGEST_HEIGHT_KM = 12;
const PROBES = 1000;
const EXPECTED =
  "Expected a LOLA grid of the whole Moon, such as ldem_4.img (2073600 bytes) or ldem_16.img (33177600).";

export function isOnPrincipalAxes(label: ReadonlyMap<string, string> | null, file: string): boolean {
  const system = label?.get("COORDINATE_SYSTEM_NAME") ?? /_pa[_.][^/]*$/i.exec(file)?.[0] ?? "";
  return /PRINCIPAL|(?<![a-z])PA(?![a-z])/i.test(system);
}

/** Undefined for a mean-Earth grid. The principal axes lie 860 m from that frame, and differ from one ephemeris to the next. */
function frameOf(label: ReadonlyMap<string, string> | null, file: string): Mat3 | undefined {
  const system = label?.get("COORDINATE_SYSTEM_NAME");
  if (!isOnPrincipalAxes(label, file)) return undefined;
  const ephemeris = /DE[ _-]?(\d{3})/i.exec(system ?? "")?.[1];
  const frames = [...LUNAR_FRAMES.values()];
  const frame = frames.find(({ name }) => name === `DE${ephemeris}`);
  if (frame) return meanEarthRotation(frame.paToMeArcsec);
  const known = frames.map(({ name }) => name).join(", ");
  const cause = system
    ? `its label puts it on principal axes other than those of ${known}`
    : "its name puts it on the principal axes, and no label beside it says of which ephemeris";
  throw inputError("reference", `${cause}. Use the mean-Earth grid.`, { file });
}

/** A global LDEM_n image. Without a label it is taken to be as LOLA's are: little-endian int16, 0.5 m a unit, from 0° E. */
export function parseLola(bytes: Uint8Array, label: ReadonlyMap<string, string> | null, file: string): ElevationGrid {
  const refuse = (cause: string): Error => inputError("reference", `${cause}. ${EXPECTED}`, { file });
  const stated = (key: string, otherwise: number): number => Number(label?.get(key) ?? otherwise);

  const bits = stated("SAMPLE_BITS", 16);
  const type = `${label?.get("SAMPLE_TYPE") ?? "LSB_INTEGER"} ${bits}`;
  const sample = PDS_SAMPLES[type];
  if (!sample) throw refuse(`its label gives samples of type ${type}, which cannot be read`);
  const rows = stated("LINES", Math.sqrt(bytes.length / (bits / 4)));
  const columns = stated("LINE_SAMPLES", 2 * rows);
  const westDeg = stated("WESTERNMOST_LONGITUDE", 0);
  const global =
    /CYLINDRICAL|EQUIRECTANGULAR/i.test(label?.get("MAP_PROJECTION_TYPE") ?? "SIMPLE CYLINDRICAL") &&
    stated("MAXIMUM_LATITUDE", 90) - stated("MINIMUM_LATITUDE", -90) === 180 &&
    stated("EASTERNMOST_LONGITUDE", westDeg + 360) - westDeg === 360 &&
    columns === 2 * rows;
  if (!global) throw refuse("its label describes a tile or a polar map");
  if (/WEST/i.test(label?.get("POSITIVE_LONGITUDE_DIRECTION") ?? ""))
    throw refuse("its label counts longitudes to the west");
  if (label?.has("LINES") && (rows * columns * bits) / 8 !== bytes.length) {
    throw refuse(
      `the file has ${bytes.length} bytes, but its label gives ${columns} by ${rows} samples of ${bits} bits`,
    );
  }
  if (!(Number.isInteger(rows) && rows >= 2 && (rows % 180 === 0 || 180 % rows === 0))) {
    throw refuse(`its ${bytes.length} bytes are not 360 n by 180 n samples of ${bits} bits, so it may be cut short`);
  }

  const unitKm = /^K/i.test(label?.get("UNIT") ?? "METER") ? 1 : 0.001;
  const stepKm = stated("SCALING_FACTOR", bits === 16 ? 0.5 : 1) * unitKm;
  // The label's offset is the radius that heights are counted from.
  const radiusKm = stated("OFFSET", 0) * unitKm;
  const baseKm = radiusKm === 0 ? 0 : radiusKm - MOON_RADIUS_KM;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const heightAt = (index: number): number => {
    const heightKm = baseKm + stepKm * sample(view, index);
    if (Math.abs(heightKm) < LARGEST_HEIGHT_KM) return heightKm;
    throw refuse(`it holds a height of ${heightKm.toFixed(1)} km, so it has gaps, or another byte order or scale`);
  };
  for (let probe = 0; probe < PROBES; probe++) heightAt(Math.floor((probe / PROBES) * rows * columns));
  return {
    pixelsPerDegree: rows / 180,
    westDeg,
    meanEarthFromGrid: frameOf(label, file),
    heightKm: (row, column) => heightAt(row * columns + column),
  };
}
