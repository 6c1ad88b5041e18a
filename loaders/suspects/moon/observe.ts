import type { Campaign } from "../../campaign/types.js";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import { EXCLUDED } from "../../plates/policy.js";
import { listedPlaces, type Places, solvedPlaces } from "../places.js";
import type { Study } from "../study.js";
import { scopeOf, scopesBy } from "../trial.js";
import { sightAmongStars } from "./among-stars.js";
import { CALIBRATION, LIST_SHIFTS, LIST_TURNS } from "./change.js";
import { sightLibration } from "./libration.js";
import { Model, type Unknown } from "./model.js";
import type { Sighting } from "./sighting.js";
import { isTooLow, tiedFrames, withoutAir } from "./tied-frames.js";

/** How far an ordinary list is out as a whole. It takes the Moon for a sphere, which is 2 km off along the line of sight. */
const LIST_POSITION_KM = 1;
const LIST_DEPTH_KM = 2;
/** The part of control's sigmas that all its craters share, and the part of a height's that passes for a libration. */
const SHARED = 0.7;
const HEIGHT_AS_TURN = 0.2;
/** Craters for all the starless photographs together, and the fewest and most for one. */
const CRATERS = { all: 12_000, fewest: 150, most: 2000 };
/** More calibrations than this average out, and would only slow the trials. */
const MOST_CALIBRATIONS = 12;

function sightingsOf(study: Study, solved: Places | null): Sighting[] {
  const listed = listedPlaces(study);
  const starless = study.plates.exposures.filter(
    ({ circumstances, fault }) => circumstances.exposure.kind === "photograph" && fault !== EXCLUDED,
  );
  const most = Math.max(CRATERS.fewest, Math.min(CRATERS.most, CRATERS.all / starless.length));
  return [
    ...tiedFrames(study).flatMap(
      (tied, _, all) => sightAmongStars(tied, solved ?? listed, CRATERS.most / all.length) ?? [],
    ),
    ...starless.flatMap(({ circumstances, stars }) => {
      const seenThrough = isTooLow(circumstances, stars) ? withoutAir(circumstances) : circumstances;
      return sightLibration(seenThrough, solved ?? listed, Math.floor(most)) ?? [];
    }),
  ];
}

/** The errors of the list as a whole, which every exposure would see alike. */
function listErrors(
  { settings, exposures }: Campaign,
  sightings: readonly Sighting[],
  solved: Places | null,
): Unknown[] {
  const scope = scopeOf(exposures);
  const { control } = settings;
  const positionKm = control ? Math.max(0.2, SHARED * control.sigmaPositionKm) : LIST_POSITION_KM;
  const depthKm = control ? Math.max(positionKm, SHARED * control.sigmaHeightKm) : LIST_DEPTH_KM;
  // Exposures that show the same craters share those craters' own errors too, which the best of them bounds.
  const sharedKm = (tied: boolean): number => {
    const ownKm = sightings
      .filter(({ anchorKm }) => !!anchorKm === tied)
      .map(({ covariance: [ee, , nn], circumstances }) => {
        return Math.sqrt(Math.min(ee, nn)) * (tied ? circumstances.moon.distanceKm : MOON_RADIUS_KM);
      });
    return solved || ownKm.length < 2 ? 0 : SHARED * Math.min(...ownKm);
  };
  const turnKm = solved ? 0.3 : Math.hypot(positionKm, HEIGHT_AS_TURN * (control?.sigmaHeightKm ?? LIST_DEPTH_KM));
  const shifts = LIST_SHIFTS.map((cause, axis) => {
    const sigma = Math.hypot(axis === 0 ? depthKm : positionKm, solved?.sigmaKm[axis] ?? sharedKm(true));
    return { cause, scope, sigma };
  });
  const turns = LIST_TURNS.map((cause) => ({ cause, scope, sigma: Math.hypot(turnKm, sharedKm(false)) }));
  return [
    ...(sightings.some(({ anchorKm }) => anchorKm) ? shifts : []),
    ...(sightings.some(({ anchorKm }) => !anchorKm) ? turns : []),
  ];
}

function declaredErrors({ settings: { sigma }, exposures }: Campaign): Unknown[] {
  const sigmas = [
    ["clock", sigma.clockS],
    ["site_east", sigma.siteM],
    ["site_north", sigma.siteM],
    ["site_height", sigma.siteM],
  ] as const;
  return scopesBy(exposures, "site").flatMap((scope) =>
    sigmas.flatMap(([cause, declared]) => (declared ? [{ cause, scope, sigma: declared }] : [])),
  );
}

function calibrationErrors({ exposures }: Campaign, sightings: readonly Sighting[]): Unknown[] {
  const ids = [...new Set(sightings.flatMap(({ calibration }) => calibration?.id ?? []))];
  return (ids.length > MOST_CALIBRATIONS ? [] : ids).flatMap((id) => {
    const scope = scopeOf(exposures.filter(({ calibration }) => calibration === id));
    return CALIBRATION.map((cause) => ({ cause, scope, sigma: 1 }));
  });
}

/** What every exposure says of its own time and site, ready for suspects to be fitted; null if none says anything. */
export function observe(study: Study): Model | null {
  const { campaign, almanac } = study;
  const solved = solvedPlaces(study);
  const sightings = sightingsOf(study, solved);
  if (sightings.length === 0) return null;
  const allowed = [
    ...calibrationErrors(campaign, sightings),
    ...declaredErrors(campaign),
    ...listErrors(campaign, sightings, solved),
  ];
  return new Model(sightings, allowed, almanac);
}
