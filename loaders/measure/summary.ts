import type { Problem } from "../problems.js";
import { formatInstant, shifted } from "../time/instant.js";
import type { Entry } from "./campaign/entries.js";

/** What one picture gave. */
export interface PictureSummary {
  image: string;
  exposure: string;
  /** Mid-exposure as used, in ISO 8601, and where it came from in words. */
  timeUtc: string;
  timeFrom: string;
  /** Null where the time was given in full. */
  timeSigmaS: number | null;
  kmPerPx: number;
  arcsecPerPx: number;
  mirrored: boolean;
  craters: number;
  /** 0 for a starless picture. */
  stars: number;
  /** The rms in one coordinate about a cubic map from the listed places. */
  scatterPx: number;
}

export interface Measurement {
  pictures: PictureSummary[];
  /** Whether star-tied pictures fix the craters by themselves, so that the campaign has no `control`. */
  absolute: boolean;
  /** What a catalogue from the campaign will rest on, in a few sentences. */
  basis: string;
  /** Among them, one warning for each picture that was left out. */
  problems: Problem[];
}

export function summaryOf({ source, exposure, measured }: Entry): PictureSummary {
  const { timing, kmPerPx, arcsecPerPx, mirrored, craters, stars, scatterPx } = measured;
  return {
    image: source.name,
    exposure,
    timeUtc: `${formatInstant(shifted(timing.utc, timing.clockCorrectionS, "UTC"), 3)}Z`,
    timeFrom: timing.from,
    timeSigmaS: timing.sigmaS,
    kmPerPx,
    arcsecPerPx,
    mirrored,
    craters: craters.length,
    stars: stars.length,
    scatterPx,
  };
}
