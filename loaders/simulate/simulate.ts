import { byId } from "../campaign/ids.js";
import type { Crater, Settings, Star } from "../campaign/types.js";
import { RAD_PER_DEG, wrap360 } from "../maths/units.js";
import type { Almanac } from "../sky/ephemeris.js";
import { simulateCalibration } from "./calibration.js";
import { chooseCraters, controlCrater, roughCrater, trueCraterOf } from "./craters.js";
import { Faults } from "./faults.js";
import { simulateLunarExposure } from "./lunar-exposure.js";
import { DEFAULT_OPTIONS, NO_SHARED_ERRORS, sigmasTimes, type SimulationOptions, type Tie } from "./options.js";
import { checkPeriod, describePeriod } from "./period.js";
import { Random } from "./random.js";
import { calibrationShots, lunarMoments } from "./schedule.js";
import { SharedErrors } from "./shared-errors.js";
import { type Stage, WAVELENGTH_UM } from "./shot.js";
import type { StarChart } from "../sky/star-chart.js";
import { rounded, type Simulation } from "./truth.js";

/** The real things that a simulation is made from. */
export interface World {
  almanac: Almanac;
  stars: StarChart;
  gazetteer: readonly Crater[];
}

const MIXED_TIES: readonly Tie[] = ["two-plate", "starless", "single-frame"];
const EXPOSURES_PER_CALIBRATION = 20;

function settingsOf({ options, shared }: Stage): Settings {
  const { site, period, kind, noise, focalLengthMm } = options;
  const { clockS, siteM, distortionPercent } = options.declared ? options.shared : NO_SHARED_ERRORS;
  const { starMm, markMm, craterMm, moonRaArcsec, moonDecArcsec, positionKm, heightKm } = sigmasTimes(noise || 1);
  return {
    title: `Simulated campaign, ${site.name}, ${describePeriod(period)}`,
    simulated: true,
    credit: null,
    site: shared.givenSite(site),
    instrument: {
      focalLengthMm,
      wavelengthUm: WAVELENGTH_UM,
      pixelMm: null,
      ...(distortionPercent > 0 && { distortion: "radial" }),
    },
    time: { scale: "UTC", transmitter: null, earthOrientationPath: null },
    sigma: {
      starMm,
      markMm,
      craterMm,
      moonRaArcsec,
      moonDecArcsec,
      ...(clockS > 0 && { clockS }),
      ...(siteM > 0 && { siteM }),
    },
    control: kind === "starless" ? { sigmaPositionKm: positionKm, sigmaHeightKm: heightKm } : null,
    ephemeris: { spkPath: null, pckPath: null, paToMeArcsec: null },
    blunders: { detect: true, significance: 1e-4, exclude: [], keep: [] },
    references: [],
  };
}

/** A star as the observer's list has it: wrong by the same amount on every plate. */
function listedStar(star: Star, { faults, options }: Stage): Star {
  const sigmaDeg = faults.sigmas.starListMas / 3.6e6;
  return {
    ...star,
    raDeg: rounded(wrap360(star.raDeg + faults.noise.normal(sigmaDeg) / Math.cos(star.decDeg * RAD_PER_DEG)), 10),
    decDeg: rounded(star.decDeg + faults.noise.normal(sigmaDeg), 10),
    sigmaMas: sigmasTimes(options.noise || 1).starListMas,
  };
}

/** Ids that sort in the order of their numbers. */
function numbered(prefix: string, index: number, count: number): string {
  return prefix + String(index + 1).padStart(String(count).length, "0");
}

/** A campaign and its truth, in memory. The same options always give the same result. */
export function simulate(
  { almanac, stars, gazetteer }: World,
  chosen: Partial<SimulationOptions> = {},
  onProgress?: (stage: string, done: number, total: number) => void,
): Simulation {
  const options: SimulationOptions = { ...DEFAULT_OPTIONS, ...chosen };
  const { seed, site, period, kind, exposures } = options;
  checkPeriod(period, almanac.ephemeris);
  const observatory = { site, almanac, stars };

  const ground = new Random(seed, "craters");
  const craters = chooseCraters(gazetteer, options.craters, ground);
  const trueCraters = craters.map((crater) => trueCraterOf(crater, almanac.ephemeris.meanEarthFromPrincipal, ground));
  const faults = new Faults(options);
  const random = new Random(seed, "plates");
  const shared = new SharedErrors(options);
  const stage: Stage = { options, observatory, craters: trueCraters, random, faults, shared, starsSeen: new Map() };

  const moments =
    typeof exposures === "number"
      ? lunarMoments(observatory, period, exposures, new Random(seed, "nights"))
      : exposures;
  const ties = moments.map((_, i) => (kind === "mixed" ? MIXED_TIES[i % MIXED_TIES.length] : kind));
  const twoPlate = ties.filter((tie) => tie === "two-plate").length;
  const count = Math.min(twoPlate, options.calibrations ?? Math.ceil(twoPlate / EXPOSURES_PER_CALIBRATION));
  const calibrations = calibrationShots(observatory, period, count, new Random(seed, "calibrations")).map((shot, i) =>
    simulateCalibration(stage, numbered("K", i, count), shot),
  );
  let tied = 0;
  const lunar = ties.map((tie, i) => {
    onProgress?.("Simulating exposures", i, ties.length);
    const how = tie === "two-plate" ? calibrations[Math.floor((tied++ * count) / twoPlate)] : tie;
    return simulateLunarExposure(stage, numbered("L", i, moments.length), moments[i], how);
  });

  const all = [...calibrations, ...lunar];
  return {
    campaign: {
      settings: settingsOf(stage),
      exposures: all.map(({ exposure }) => exposure),
      stars: new Map([...stage.starsSeen.values()].sort(byId).map((star) => [star.id, listedStar(star, stage)])),
      craters: craters.map((crater, i) =>
        kind === "starless"
          ? controlCrater(crater, shared.inList(trueCraters[i]), faults.sigmas, faults.noise)
          : roughCrater(crater),
      ),
      problems: [],
      inputs: [],
    },
    truth: {
      craters: trueCraters,
      exposures: all.map(({ truth }) => truth),
      blunders: faults.blunders,
      shared: shared.truth,
    },
  };
}
