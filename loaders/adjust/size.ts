import { instrumentOfExposure } from "../campaign/equipment.js";
import type { Campaign } from "../campaign/types.js";
import { MOST_BYTES } from "../maths/dense/workspace.js";
import { inputError } from "../problems.js";

/** The dense matrix then takes half of what WebAssembly addresses, and leaves the rest to the measurements. */
const MOST_COLUMNS = 16_380;

/** Beyond this size of the dense matrix, its inversion outweighs all the rest. */
export const DEAR_COLUMNS = 6000;

/** The smaller side stays in the dense matrix, with the shared parameters. */
const columnsOf = (craters: number, frames: number, shared: number): number =>
  Math.min(3 * craters, 6 * frames) + shared;

/** Refuses what one joint solution cannot hold, and says what to cut. */
export function checkSize(craters: number, frames: number, shared: number): void {
  if (columnsOf(craters, frames, shared) <= MOST_COLUMNS) return;
  const room = MOST_COLUMNS - shared;
  const number = (count: number): string => Math.floor(count).toLocaleString("en-US");
  const cuts =
    room > MOST_COLUMNS / 2
      ? `Keep at most ${number(room / 3)} craters, or at most ${number(room / 6)} exposures, with any number of the other`
      : `They share ${number(shared)} parameters: 14 for each exposure with cubic distortion, 6 for each calibration and 1 for each time_sigma_s. Use radial distortion, or fewer exposures`;
  throw inputError(
    "limit",
    `${number(craters)} craters and ${number(frames)} exposures are too many for one joint solution. ${cuts}`,
  );
}

/** Only millions of measurements that each have a cubic of their own can fail here. */
export function checkMemory(bytes: number): void {
  if (bytes <= MOST_BYTES) return;
  throw inputError(
    "limit",
    `the joint solution needs ${(bytes / 2 ** 30).toFixed(1)} GiB, and has 4. Use radial distortion, or fewer craters or exposures`,
  );
}

/** As measured on two cores of an AMD EPYC. */
const PRODUCTS_A_SECOND = 1e10;
const PAIRS_A_SECOND = 4e7;
const MEASUREMENTS_A_SECOND = 1e5;
/** Modelling a picture's errors costs this many times a plain measurement. */
const MODELLED = 8;

/** Roughly how long the reduction will take, from counts alone.  A large one is allowed a second inversion. */
export function expectedSeconds({ settings, exposures, craters }: Campaign): number {
  const ofMoon = exposures.filter(({ kind }) => kind !== "calibration");
  const seen = new Uint8Array(craters.length);
  let measurements = 0;
  for (const { craterIndex } of ofMoon.flatMap(({ starPlate, lunarPlate }) => [
    starPlate.craters,
    lunarPlate.craters,
  ])) {
    for (let i = 0; i < craterIndex.length; i++) seen[craterIndex[i]] = 1;
    measurements += craterIndex.length;
  }
  const asking = (...models: string[]): number =>
    ofMoon.filter((exposure) => models.includes(instrumentOfExposure(settings, exposure).distortion ?? "none")).length;
  const measured = seen.reduce((count, flag) => count + flag, 0);
  const columns = columnsOf(
    measured,
    ofMoon.length,
    6 * (exposures.length - ofMoon.length) + 14 * asking("cubic", "auto"),
  );
  // Each eliminated block joins every pair of its measurements.
  const pairs = measurements ** 2 / (2 * Math.max(1, 3 * measured >= 6 * ofMoon.length ? measured : ofMoon.length));
  const inverses = columns > DEAR_COLUMNS ? 2 : 1;
  const jointS = inverses * (columns ** 3 / 2 / PRODUCTS_A_SECOND + pairs / PAIRS_A_SECOND);
  const modelledShare = asking("radial", "cubic", "auto") / Math.max(1, ofMoon.length);
  return jointS + (measurements * (1 + (MODELLED - 1) * modelledShare)) / MEASUREMENTS_A_SECOND;
}
