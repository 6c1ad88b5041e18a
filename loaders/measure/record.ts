/** In a campaign that `measure` wrote. */
export const RECORD_NAME = "measured.json";

/** A copy of a picture for showing. Its pixel (i, j) is centred on the stored pixel (x0Px + stepPx i, y0Px + stepPx j). */
export interface ViewRecord {
  /** A JPEG without metadata, relative to the campaign's folder. */
  file: string;
  width: number;
  height: number;
  x0Px: number;
  y0Px: number;
  stepPx: number;
}

export interface PictureRecord {
  exposure: string;
  image: string;
  sha256: string;
  width: number;
  height: number;
  /** The Moon alone, as photographed. */
  moon: ViewRecord;
  /** Our drawing of it from the terrain, on the same grid as `moon`. */
  drawing: ViewRecord;
  /** The whole frame, small, stretched to show its stars. */
  frame: ViewRecord;
  /** A JPEG of what was matched. */
  overlay: string;
}

/** How a campaign was measured: enough to show its pictures, to measure them again, and to tell whether it was edited. */
export interface MeasuredRecord {
  version: string;
  /** `stars` is the name, within the campaign, of a star list that the user gave. */
  options: {
    site?: { longitudeDeg: number; latitudeDeg: number; heightM: number };
    time?: string;
    zone?: string;
    stars?: string;
  };
  pictures: PictureRecord[];
  /** The SHA-256 of every other file that was written, by its name with forward slashes. */
  files: Record<string, string>;
}
