import type { Problem } from "../problems.js";
import type { Campaign, Exposure, Plate, PlatePoint, Star } from "./types.js";

/** Errors that spoil one row and leave the rest meaning what it did. */
const LOCAL_TOPICS = ["value", "unknown-id", "duplicate", "flash-time"];

function isSound({ raDeg, decDeg, epochYear }: Star): boolean {
  return Number.isFinite(raDeg + decDeg + epochYear);
}

/** Without the points that are no numbers or repeat the one before. */
function soundPoints<Point extends PlatePoint & { flash?: string | null }>(points: readonly Point[]): Point[] {
  return points.filter(
    ({ id, flash, xMm, yMm }, at) =>
      Number.isFinite(xMm + yMm) && !(at > 0 && points[at - 1].id === id && points[at - 1].flash === flash),
  );
}

function soundPlate(plate: Plate, exposure: Exposure, { stars, craters }: Campaign): Plate {
  const { craterIndex, xMm, yMm, sigmaMm } = plate.craters;
  const kept = (_: number, at: number): boolean => {
    const { lonDeg, latDeg } = craters[craterIndex[at]];
    return Number.isFinite(xMm[at] + yMm[at] + lonDeg + latDeg) && craterIndex[at - 1] !== craterIndex[at];
  };
  return {
    stars: soundPoints(plate.stars).filter(({ id }) => stars.has(id)),
    marks: soundPoints(plate.marks).filter(
      ({ flash }) => flash === null || exposure.flashes.some(({ id }) => id === flash),
    ),
    limb: soundPoints(plate.limb),
    craters: {
      craterIndex: craterIndex.filter(kept),
      xMm: xMm.filter(kept),
      yMm: yMm.filter(kept),
      sigmaMm: sigmaMm?.filter(kept),
    },
  };
}

/**
 * What is left of a campaign without its bad rows, so that a wrong longitude is found in the same run as a mistyped
 * number. For checking only. Null where an error goes beyond single rows.
 */
export function salvage(read: Campaign, errors: readonly Problem[]): Campaign | null {
  if (errors.some(({ topic }) => !LOCAL_TOPICS.includes(topic))) return null;
  const campaign = { ...read, stars: new Map([...read.stars].filter(([, star]) => isSound(star))) };
  const faulty = new Set(errors.map(({ source }) => `${source?.file}:${source?.line}`));
  const sound = read.exposures.filter(({ source }) => !faulty.has(`${source.file}:${source.line}`));
  const ids = new Set(sound.map(({ id }) => id));
  const exposures = sound
    .filter(({ calibration }) => calibration === null || ids.has(calibration))
    .map((exposure) => ({
      ...exposure,
      starPlate: soundPlate(exposure.starPlate, exposure, campaign),
      lunarPlate: soundPlate(exposure.lunarPlate, exposure, campaign),
    }));
  return exposures.length > 0 ? { ...campaign, exposures } : null;
}
