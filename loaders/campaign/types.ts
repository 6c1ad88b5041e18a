import type { Problem, Source } from "../problems.js";
import type { InputFile } from "../reference/read-file.js";
import type { Site, Star, Weather } from "../sky/types.js";
import type { ClockScale, Instant } from "../time/instant.js";

export type { InputFile, Site, Star, Weather };

/** One measurement's standard error, and the whole Moon's on one exposure. */
export interface Sigmas {
  starMm: number;
  markMm: number;
  craterMm: number;
  /** Times cos δ. */
  moonRaArcsec: number;
  moonDecArcsec: number;
  /** Where given, these outrank the `Mm` ones, which then hold for the first instrument alone. */
  starPx?: number;
  markPx?: number;
  craterPx?: number;
  /** Errors that all exposures of one site share. Absent where the campaign leaves them out. */
  clockS?: number;
  siteM?: number;
}

/** `radial` is shared by an instrument's exposures; with `cubic` each has its own. */
export type Distortion = "none" | "radial" | "cubic" | "auto";

export interface Instrument {
  /** 0 for an instrument known only in pixels, which has none to check. */
  focalLengthMm: number;
  wavelengthUm: number;
  pixelMm: number | null;
  /** Set where no pixel size was given, and `pixelMm` is the nominal one. */
  pixelIsNominal?: boolean;
  /** Absent means `none`. */
  distortion?: Distortion;
}

export type ItemKind = "star" | "mark" | "flash" | "crater" | "limb" | "exposure";

/** Picks measurements to exclude or keep. A field left out matches everything. For kind `flash`, `flash` names it. */
export interface ItemSelector {
  kind: ItemKind;
  exposure?: string;
  id?: string;
  flash?: string;
}

export interface BlunderSettings {
  detect: boolean;
  /** The chance that one good measurement is rejected. */
  significance: number;
  /** Left out even when `detect` is off. */
  exclude: readonly ItemSelector[];
  /** Never rejected. */
  keep: readonly ItemSelector[];
}

/** Something to compare the catalogue with. `path` is resolved against the campaign folder. */
export type ReferenceSetting =
  | { kind: "catalogue"; name: string; path: string; frame: "mean-earth" | "principal-axis" }
  | { kind: "lola"; name: string; path: string };

export interface Author {
  name: string;
  affiliation: string | null;
  /** The bare iD, in four groups. */
  orcid: string | null;
}

/** Who signs the report, and what they add to it. */
export interface Paper {
  authors: readonly Author[];
  /** Plain text, in which a line break parts paragraphs. */
  abstract: string | null;
  year: number | null;
  /** The bare DOI, from `10.` on. */
  doi: string | null;
  licence: string | null;
  /** Markdown files, named from the campaign's folder with forward slashes. No two have one base name. */
  pages: readonly string[];
}

/** campaign.yaml, with defaults filled in and paths resolved. */
export interface Settings {
  title: string;
  simulated: boolean;
  credit: string | null;
  /** The first, where there are several. */
  site: Site;
  instrument: Instrument;
  /** By the names that exposures use. Absent where the campaign has the single `site` or `instrument`. */
  sites?: ReadonlyMap<string, Site>;
  instruments?: ReadonlyMap<string, Instrument>;
  time: {
    scale: ClockScale;
    transmitter: { longitudeDeg: number; latitudeDeg: number } | null;
    earthOrientationPath: string | null;
  };
  sigma: Sigmas;
  /** `heights` is `listed` if absent. */
  control: { sigmaPositionKm: number; sigmaHeightKm: number; heights?: "listed" | "broad" } | null;
  /** Null means the shipped file, or the angles that belong to the kernel's frame. */
  ephemeris: { spkPath: string | null; pckPath: string | null; paToMeArcsec: readonly [number, number, number] | null };
  blunders: BlunderSettings;
  references: readonly ReferenceSetting[];
  /** Pictures are shown if absent. `software` is what `npm install` takes to give the selenet that a reviewer needs. */
  report?: { pictures: boolean; software?: string };
  paper?: Paper;
  /** The names of the crater lists and terrain models that pictures were measured with. */
  measuredWith?: { craters: readonly string[]; terrain: readonly string[] };
}

/** An approximate position, in the mean-Earth frame. */
export interface Crater {
  id: string;
  name: string | null;
  lonDeg: number;
  latDeg: number;
  radiusKm: number;
  diameterKm: number | null;
  /** How well its place is known, where its row says; it overrides `control`. Infinity holds it not at all. */
  sigmaKm?: number;
}

export interface PlatePoint {
  id: string;
  xMm: number;
  yMm: number;
  /** Its own error, where the table gives one. */
  sigmaMm?: number;
}

/** How a crater was measured: by the user, by matching the terrain round it, or by its rim. */
export const METHODS = ["table", "terrain", "rim"] as const;
export const [TERRAIN, RIM] = [METHODS.indexOf("terrain"), METHODS.indexOf("rim")];

/** In columns, since a campaign may hold millions. Ascending by `craterIndex`, an index into `Campaign.craters`. */
export interface CraterPoints {
  craterIndex: Int32Array;
  xMm: Float64Array;
  yMm: Float64Array;
  /** Each one's own error, or 0 where it has none. Absent if none has. */
  sigmaMm?: Float64Array;
  /** Indexes into `METHODS`. Absent if all are the user's own. */
  method?: Uint8Array;
  /** What the rim gave on this picture, or 0. Absent if none gave a diameter. */
  diameterKm?: Float64Array;
  sigmaDiameterKm?: Float64Array;
}

/** What was measured on one plate. A plate that an exposure does not have is empty. Lists are sorted by id. */
export interface Plate {
  stars: readonly PlatePoint[];
  /** `flash` is null on star plates and calibrations. */
  marks: readonly (PlatePoint & { flash: string | null })[];
  limb: readonly PlatePoint[];
  craters: CraterPoints;
}

export interface Flash {
  id: string;
  /** As the clock read, like `Exposure.clock`. */
  clock: Instant<ClockScale>;
}

/** An exposure's craters and limb points are all on one of its plates. */
export interface Exposure {
  id: string;
  kind: "moon" | "calibration" | "photograph";
  /** The calibration exposure that ties its two plates. */
  calibration: string | null;
  timeAsTyped: string;
  /** The clock's reading at mid-exposure, with any zone taken out, before any correction. */
  clock: Instant<ClockScale>;
  clockCorrectionS: number;
  deltaTS: number | null;
  /** Rough, of date. */
  centreOnSky: { raDeg: number; decDeg: number } | null;
  /** The optical centre on the star plate. */
  centreOnPlate: { xMm: number; yMm: number } | null;
  /** Gaps are filled with the standard atmosphere. */
  weather: Weather;
  starPlate: Plate;
  lunarPlate: Plate;
  flashes: readonly Flash[];
  /** Keys of `Settings.sites` and `Settings.instruments`, where the campaign has those. */
  site?: string;
  instrument?: string;
  /** The name of the picture that was measured. */
  image?: string;
  /** The error of this exposure's own time, where that was found from the picture or is otherwise rough. */
  timeSigmaS?: number;
  /** Of terrain matching: the radius at which a patch's parabolic weight falls to 0. */
  patchRadiusPx?: number;
  source: Source;
}

/** A checked campaign: every id resolves, every number is finite, and lists are sorted by id so that row order means nothing. */
export interface Campaign {
  settings: Settings;
  exposures: readonly Exposure[];
  /** At least the stars that were measured. */
  stars: ReadonlyMap<string, Star>;
  craters: readonly Crater[];
  /** The name of the list that `craters` came from. */
  craterList?: string;
  /** By id: each crater's row, with the unit of the last digit typed in its longitude or latitude; 0 where that cannot be told. */
  craterRows?: ReadonlyMap<string, Source & { stepDeg: number }>;
  /** Warnings and notices from reading. */
  problems: readonly Problem[];
  inputs: readonly InputFile[];
}
