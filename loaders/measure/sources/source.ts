import type { Site, Weather } from "../../sky/types.js";
import type { Instant } from "../../time/instant.js";

/** What is known of mid-exposure before the picture is looked at. */
export type StatedTime =
  /** `sigmaS` is set where the time is known to be rough, as a stack's or a file name's is. */
  | { kind: "known"; utc: Instant<"UTC">; sigmaS: number | null }
  /** A clock's reading in an unknown zone, held as if it were UTC. */
  | { kind: "zoneless"; reading: Instant<"UTC"> }
  /** A calendar day alone. `zoneS` is what the zone is ahead of UTC. */
  | { kind: "date"; mjd: number; zoneS: number | null };

/** A picture's file, with all that `images.csv`, the flags and its header say of it. */
export interface PictureSource {
  path: string;
  /** As messages and the campaign name it: unique, with forward slashes, and never a path of this computer. */
  name: string;
  sha256: string;
  width: number;
  height: number;
  time: StatedTime;
  /** For messages: `images.csv`, `--time`, `the header` or `the file's name`. */
  timeFrom: string;
  exposureS: number | null;
  site: Omit<Site, "name">;
  weather: Partial<Weather>;
  /** From `images.csv`, else the camera's make and model. Never a serial number or an owner. */
  instrument: string | null;
  /** Hints, and often false. */
  focalLengthMm: number | null;
  pixelMm: number | null;
}

export const MATCHES = ["terrain", "rims"] as const;
export type Match = (typeof MATCHES)[number];

/** What the command line says of all the pictures. */
export interface SourceOptions {
  site?: Omit<Site, "name">;
  /** Mid-exposure or a date, in any form that a table may hold. */
  time?: string;
  /** `Z` or `+01:00`, for times that name none. */
  zone?: string;
  /** The path of a star list. */
  stars?: string;
}

/** And what it says to measure in them. */
export interface PictureOptions extends SourceOptions {
  /** How each crater is located: by matching the terrain round it, which is the default, or by its own rim. */
  match?: Match;
  /** The paths of lists of what to measure. `gazetteer` names the shipped list, which is the default. */
  craters?: string | readonly string[];
  /** The path of a GeoTIFF, a PDS grid or a PNG. `shipped` names the default, which serves where that has no value. */
  terrain?: string;
}
