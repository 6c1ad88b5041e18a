import type { TagBlocks, Tags } from "./tag-blocks.js";

/** A reading of a camera's clock, as text. */
export interface TaggedTime {
  /** `2019:01:21 04:57:23.76` or ISO 8601, which may end in a zone. */
  text: string;
  zone: string | null;
}

/** The tags of time, place and optics. No other is ever taken from a picture. */
export interface CameraTags {
  taken: TaggedTime | null;
  /** When the file was made, which is the exposure only if a camera made it. */
  created: TaggedTime | null;
  /** Whether it says when it was last saved. */
  saved: boolean;
  /** UTC of the last fix. */
  gpsTime: string | null;
  /** Null unless both numbers and both hemispheres are stated. */
  position: { longitudeDeg: number; latitudeDeg: number } | null;
  /** Whether it has GPS coordinates, usable or not. */
  hasCoordinates: boolean;
  altitudeM: number | null;
  exposureS: number | null;
  make: string | null;
  model: string | null;
  focalLengthMm: number | null;
  pixelMm: number | null;
}

const MM_PER_RESOLUTION_UNIT: Record<number, number> = { 2: 25.4, 3: 10, 4: 1, 5: 0.001 };

function textOf(value: unknown): string | null {
  return (
    (typeof value === "string" &&
      value
        .replace(/\p{Cc}/gu, " ")
        .trim()
        .slice(0, 80)) ||
    null
  );
}

/** From a number, a single byte, or text such as `1/200`. */
function numberOf(value: unknown): number | null {
  const [over, under = 1] = (textOf(value)?.split("/") ?? [value instanceof Uint8Array ? value[0] : value]).map(Number);
  return value !== null && value !== "" && Number.isFinite(over / under) ? over / under : null;
}

function positive(value: unknown): number | null {
  const number = numberOf(value);
  return number !== null && number > 0 ? number : null;
}

/** The parts of a sexagesimal value. */
function partsOf(value: unknown): number[] {
  const parts =
    typeof value === "string" ? value.split(",") : typeof value === "object" ? Object.values(value ?? {}) : [value];
  return parts.slice(0, 3).map((part) => numberOf(part) ?? NaN);
}

/** EXIF gives the hemisphere a tag of its own; XMP ends the value with it. */
function coordinateOf(value: unknown, reference: unknown, hemispheres: string): number | null {
  const letter = (/[NSEW]$/i.exec(textOf(value) ?? "")?.[0] ?? textOf(reference)?.[0] ?? "?").toUpperCase();
  const [degrees, minutes = 0, seconds = 0] = partsOf(textOf(value)?.replace(/[NSEW]$/i, "") ?? value);
  // Some cameras leave the seconds as 0/0.
  const size = Math.abs(degrees) + minutes / 60 + (seconds || 0) / 3600;
  return hemispheres.includes(letter) && Number.isFinite(size) ? (letter === hemispheres[0] ? size : -size) : null;
}

function timeOf(value: unknown, fraction?: unknown, zone?: unknown): TaggedTime | null {
  const text = textOf(value);
  // A camera whose clock was never set writes blanks or zeros.
  if (!text || !/[1-9]/.test(text)) return null;
  const digits = /^\d+$/.exec(textOf(fraction) ?? "")?.[0];
  return {
    text: digits && /[ T]\d\d:\d\d:\d\d$/.test(text) ? `${text}.${digits}` : text,
    zone: /^(?:Z|[+-]\d\d:?\d\d)$/.exec(textOf(zone) ?? "")?.[0] ?? null,
  };
}

function gpsTimeOf({ GPSDateStamp, GPSTimeStamp }: Tags): string | null {
  const [date, clock] = [textOf(GPSDateStamp), partsOf(GPSTimeStamp)];
  return date && clock.length === 3
    ? `${date} ${clock.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":")}`
    : null;
}

/** From EXIF, else XMP, else a PNG's text. */
export function cameraTagsOf({ exif, xmp, texts }: TagBlocks): CameraTags {
  const tags = { ...xmp, ...exif };
  const longitudeDeg = coordinateOf(tags.GPSLongitude, tags.GPSLongitudeRef, "EW");
  const latitudeDeg = coordinateOf(tags.GPSLatitude, tags.GPSLatitudeRef, "NS");
  const [altitudeM, resolution] = [numberOf(tags.GPSAltitude), positive(tags.FocalPlaneXResolution)];
  const unitMm = MM_PER_RESOLUTION_UNIT[numberOf(tags.FocalPlaneResolutionUnit) ?? 2];
  const fixed = longitudeDeg !== null && latitudeDeg !== null && textOf(tags.GPSStatus) !== "V";
  return {
    // OffsetTime, without "Original", is the zone of the last edit.
    taken:
      timeOf(exif.DateTimeOriginal, exif.SubSecTimeOriginal, exif.OffsetTimeOriginal) ??
      timeOf(xmp.DateTimeOriginal ?? xmp.DateCreated),
    created:
      timeOf(exif.CreateDate, exif.SubSecTimeDigitized, exif.OffsetTimeDigitized) ??
      timeOf(xmp.CreateDate ?? texts.get("Creation Time")),
    saved: timeOf(tags.ModifyDate ?? texts.get("date:modify")) !== null,
    gpsTime: gpsTimeOf(exif),
    position: fixed ? { longitudeDeg, latitudeDeg } : null,
    hasCoordinates: tags.GPSLatitude !== undefined || tags.GPSLongitude !== undefined,
    altitudeM: altitudeM && (numberOf(tags.GPSAltitudeRef) === 1 ? -altitudeM : altitudeM),
    exposureS: positive(tags.ExposureTime),
    make: textOf(tags.Make),
    model: textOf(tags.Model),
    focalLengthMm: positive(tags.FocalLength),
    pixelMm: resolution && unitMm ? unitMm / resolution : null,
  };
}
