import type { Feature } from "./lists/selection.js";
import type { Match } from "./sources/source.js";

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
  /** Which of the record's `additions` brought it, if any did. */
  addition?: number;
  /**
   * As they were before any edit, so that a later picture's can be recognised; release 0.2.0 kept neither. The site is
   * only a hash, since this record is published and the user may have rounded their address in campaign.yaml.
   */
  siteSha256?: string;
  instrument?: { label: string | null; arcsecPerPx: number };
}

/** What one run of `measure` was given. What is absent was left at its default. */
export interface OptionsRecord {
  site?: { longitudeDeg: number; latitudeDeg: number; heightM: number };
  time?: string;
  zone?: string;
  /** The name, within the campaign, of a star list that the user gave. */
  stars?: string;
  match?: Match;
  /** `own` says which of the record's `lists` was measured, with the gazetteer or without. */
  craters?: { names: string[]; gazetteer: boolean; own: number };
  terrain?: { name: string; sha256: string };
}

/** How a campaign was measured: enough to show its pictures, to measure them again, and to tell whether it was edited. */
export interface MeasuredRecord {
  version: string;
  options: OptionsRecord;
  /** One for each `measure --add`. */
  additions?: (OptionsRecord & { version: string })[];
  lists?: Feature[][];
  pictures: PictureRecord[];
  /** The SHA-256 of every other file that was written, by its name with forward slashes. */
  files: Record<string, string>;
}
