import { sigmasOfExposure, siteOfExposure } from "../campaign/equipment.js";
import type { Campaign, Crater, Exposure, Settings, Site } from "../campaign/types.js";
import { median } from "../maths/averages.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import { unit } from "../maths/vector.js";
import { type MoonView, principalOfSelenographic, viewMoon } from "../sky/moon.js";
import type { Tables } from "../schema/index.js";
import { rowsOf } from "../schema/table.js";
import { instantOfMjd } from "../time/instant.js";
import { chooseCraters } from "./craters.js";
import type { Precision } from "./forecast.js";
import { isMeasurable, type Observatory, observerOf } from "./observable.js";
import { DEFAULT_OPTIONS, NO_SHARED_ERRORS, USUAL_SIGMAS } from "./options.js";
import { Random } from "./random.js";

/** An exposure already taken. */
export interface PastExposure {
  view: MoonView;
  starCount: number;
  /** Into the crater list. */
  craterIndex: Int32Array;
  /** The first of the plan's sites, and the programme's precision, if absent. */
  site?: Site;
  precision?: Precision;
  timeSigmaS?: number;
}

/** The craters whose heights are wanted, and what has been done about them so far. */
export interface Programme {
  craters: readonly Crater[];
  settings: Pick<Settings, "sigma" | "control">;
  /** Of the exposures to come. */
  precision: Precision;
  /** Whether they will be taken without stars. */
  starless: boolean;
  past: readonly PastExposure[];
  /** The chance that a crater that is lit and in view will be measured. */
  measuredShare: number;
  /** The median height error of the reduction so far, below which the forecast is not let begin. */
  reachedKm?: number;
}

type ExposureRow = ReturnType<typeof rowsOf<Tables["exposures"]["declaration"]>>[number];

const usualArcsec = (mm: number): number => mm / DEFAULT_OPTIONS.focalLengthMm / RAD_PER_ARCSEC;
const USUAL_PRECISION: Precision = {
  craterArcsec: usualArcsec(USUAL_SIGMAS.craterMm),
  starArcsec: usualArcsec(USUAL_SIGMAS.starMm),
  markArcsec: usualArcsec(USUAL_SIGMAS.markMm),
  neighbourKm: 0,
  reachKm: NO_SHARED_ERRORS.reachKm,
};

/** For an observer who has not begun: the craters and the instrument of the default simulation, and its control if `starless`. */
export function freshProgramme(gazetteer: readonly Crater[], starless = false): Programme {
  const { seed, craters, measuredShare } = DEFAULT_OPTIONS;
  const control = { sigmaPositionKm: USUAL_SIGMAS.positionKm, sigmaHeightKm: USUAL_SIGMAS.heightKm };
  return {
    craters: chooseCraters(gazetteer, craters, new Random(seed, "craters")),
    settings: { sigma: USUAL_SIGMAS, control: starless ? control : null },
    precision: USUAL_PRECISION,
    starless,
    past: [],
    measuredShare,
  };
}

/** By the scale that was fitted, which an instrument known only in pixels has too. */
function precisionOf({ settings }: Campaign, exposure: Exposure, row: ExposureRow): Precision {
  const { starMm, markMm, craterMm } = sigmasOfExposure(settings, exposure);
  const { starPlate, lunarPlate } = exposure;
  const typicalMm = (own: readonly (number | undefined)[], usualMm: number): number =>
    own.length > 0 ? median(own.map((mm) => mm || usualMm)) : usualMm;
  const ofCraters = Array.from(lunarPlate.craters.sigmaMm ?? starPlate.craters.sigmaMm ?? []);
  const arcsecPerMm = row.scale_arcsec_mm ?? usualArcsec(1);
  return {
    craterArcsec: arcsecPerMm * typicalMm(ofCraters, craterMm),
    starArcsec:
      arcsecPerMm *
      typicalMm(
        starPlate.stars.map(({ sigmaMm }) => sigmaMm),
        starMm,
      ),
    markArcsec: row.tie === "two-plate" ? arcsecPerMm * markMm : 0,
    neighbourKm: row.neighbour_sigma_km ?? 0,
    reachKm: row.neighbour_reach_km ?? USUAL_PRECISION.reachKm,
  };
}

function typicalPrecision(past: readonly PastExposure[]): Precision {
  const entries = Object.entries(USUAL_PRECISION).map(([key, usual]) => {
    const values = past.flatMap(({ precision }) => precision?.[key as keyof Precision] ?? []);
    return [key, values.length > 0 ? median(values) : usual];
  });
  return Object.fromEntries(entries);
}

/** Whether most exposures of the Moon had no stars. Where none could be used, all of them count. */
function isStarless(rows: readonly ExposureRow[]): boolean {
  const lunar = rows.filter(({ kind }) => kind !== "calibration");
  const counted = lunar.some((row) => row.n_craters > 0) ? lunar.filter((row) => row.n_craters > 0) : lunar;
  return 2 * counted.filter(({ tie }) => tie === "starless").length > counted.length;
}

/** Each search of a site's sky takes its time, so a plan is made for this many at most. */
const MOST_SITES = 8;

/** The sites from which a campaign has exposures, the most used first. */
export function sitesOf({ settings, exposures }: Campaign): Site[] {
  const used = exposures.map((exposure) => siteOfExposure(settings, exposure));
  const uses = (site: Site): number => used.filter((other) => other === site).length;
  const sites = [...new Set(used)].sort((a, b) => uses(b) - uses(a)).slice(0, MOST_SITES);
  return sites.length > 0 ? sites : [settings.site];
}

/** A campaign's near-side craters, with the exposures that its reduction used and the errors that it reached. */
export function programmeOf(
  campaign: Campaign,
  { almanac, stars }: Omit<Observatory, "site">,
  { exposures, catalogue }: Pick<Tables, "exposures"> & Partial<Pick<Tables, "catalogue">>,
): Programme {
  const { ephemeris } = almanac;
  const used = new Map(rowsOf(exposures).flatMap((row) => (row.n_craters > 0 ? [[row.exposure, row]] : [])));
  const allUps = campaign.craters.map((crater) =>
    unit(principalOfSelenographic(crater, ephemeris.meanEarthFromPrincipal)),
  );
  const near = [...allUps.keys()].filter((index) => allUps[index][0] > 0);
  const placeOf = new Int32Array(allUps.length).fill(-1);
  near.forEach((index, place) => (placeOf[index] = place));

  let [measured, measurable] = [0, 0];
  const past = campaign.exposures.flatMap((exposure): PastExposure[] => {
    const { id, starPlate, lunarPlate, timeSigmaS } = exposure;
    const row = used.get(id);
    if (!row) return [];
    const site = siteOfExposure(campaign.settings, exposure);
    const view = viewMoon(observerOf({ site, almanac, stars }, instantOfMjd(row.tt_mjd, "TT")), ephemeris);
    const { craterIndex } = starPlate.craters.craterIndex.length ? starPlate.craters : lunarPlate.craters;
    measured += craterIndex.length;
    for (const index of near) if (isMeasurable(view, allUps[index])) measurable++;
    const places = craterIndex.map((index) => placeOf[index]).filter((place) => place >= 0);
    const precision = precisionOf(campaign, exposure, row);
    return [{ view, site, starCount: row.n_stars, craterIndex: places, precision, timeSigmaS }];
  });
  const sigmasKm = (catalogue ? rowsOf(catalogue) : []).flatMap((row) =>
    row.solution === "joint" ? (row.sigma_height_km ?? []) : [],
  );
  return {
    craters: near.map((index) => campaign.craters[index]),
    settings: campaign.settings,
    precision: typicalPrecision(past),
    starless: isStarless(rowsOf(exposures)),
    past,
    measuredShare: measurable ? Math.min(1, measured / measurable) : DEFAULT_OPTIONS.measuredShare,
    reachedKm: sigmasKm.length > 0 ? median(sigmasKm) : undefined,
  };
}
