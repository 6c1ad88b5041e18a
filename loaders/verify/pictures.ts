// `verify --images`: whether a campaign's measurements are those that its pictures give.
import { readCampaign } from "../campaign/read.js";
import type { Campaign, Exposure, PlatePoint } from "../campaign/types.js";
import { isSameStar } from "../measure/add/stars.js";
import type { Problem } from "../problems.js";
import type { Manifest } from "../publish/manifest.js";
import { readMeasuredRecord } from "../publish/measured.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import { fractionalMjd } from "../time/instant.js";
import { folderOfRun } from "./measure-again.js";

export { measureAgain } from "./measure-again.js";

/** Coordinates are written to a thousandth of a pixel. */
const TOLERANCE_PX = 0.005;
const TOLERANCE_S = 0.002;

const failure = (file: string, message: string, severity: Problem["severity"] = "error"): Problem => ({
  severity,
  topic: "verify",
  message: `${message}.`,
  source: { file },
});

/** Each crater and star of an exposure, in pixels. */
function pointsOf({ craters, settings }: Campaign, exposure: Exposure): Map<string, [x: number, y: number]> {
  const pixelMm = (settings.instruments?.get(exposure.instrument ?? "") ?? settings.instrument).pixelMm ?? 1;
  const points = new Map<string, [number, number]>();
  for (const { stars, craters: measured } of [exposure.starPlate, exposure.lunarPlate]) {
    for (const { id, xMm, yMm } of stars) points.set(`star ${id}`, [xMm / pixelMm, yMm / pixelMm]);
    measured.craterIndex.forEach((crater, i) => {
      points.set(`crater ${craters[crater].id}`, [measured.xMm[i] / pixelMm, measured.yMm[i] / pixelMm]);
    });
  }
  return points;
}

function compareExposure(image: string, campaigns: [Campaign, Campaign], exposures: [Exposure, Exposure]): Problem[] {
  const [points, fresh] = campaigns.map((campaign, i) => pointsOf(campaign, exposures[i]));
  const misses = [...points].flatMap(([label, [x, y]]) => {
    const [freshX, freshY] = fresh.get(label) ?? [Infinity, Infinity];
    const px = Math.hypot(x - freshX, y - freshY);
    return px > TOLERANCE_PX ? { label, px } : [];
  });
  const problems: Problem[] = [];
  if (misses.length) {
    const { label, px } = misses.reduce((worst, miss) => (miss.px > worst.px ? miss : worst));
    const how = px === Infinity ? "is not found on it" : `is ${px.toFixed(3)} px off`;
    problems.push(
      failure(image, `the picture does not give ${misses.length} of the campaign's measurements: ${label} ${how}`),
    );
  }
  // An observer may drop a doubtful point, or put a time right. That is worth knowing, and is no failure.
  const dropped = [...fresh.keys()].filter((label) => !points.has(label)).length;
  if (dropped) problems.push(failure(image, `the campaign leaves out ${dropped} of the points found on it`, "warning"));
  const lateS = (fractionalMjd(exposures[0].clock) - fractionalMjd(exposures[1].clock)) * SECONDS_PER_DAY;
  if (Math.abs(lateS) > TOLERANCE_S) {
    problems.push(failure(image, `the campaign's time differs from the picture's by ${lateS.toFixed(3)} s`, "warning"));
  }
  return problems;
}

/** A star that was added to a campaign may have had to take another id than its list's. */
function withStarIdsOf(campaign: Campaign, exposure: Exposure, fresh: Campaign, again: Exposure): Exposure {
  const stars = again.starPlate.stars.map((star) => {
    const listed = fresh.stars.get(star.id);
    const distanceMm = ({ xMm, yMm }: PlatePoint): number => Math.hypot(xMm - star.xMm, yMm - star.yMm);
    const [same] = exposure.starPlate.stars
      .filter(({ id }) => listed && isSameStar(campaign.stars.get(id) ?? listed, listed))
      .sort((a, b) => Number(b.id === star.id) - Number(a.id === star.id) || distanceMm(a) - distanceMm(b));
    return { ...star, id: same?.id ?? star.id };
  });
  return { ...again, starPlate: { ...again.starPlate, stars } };
}

/** Compares the campaign in `folder`, and the hashes that were published, with what `measureAgain` left in `measured`. */
export function verifyPictures(campaign: Campaign, folder: string, measured: string, manifest: Manifest): Problem[] {
  if (!manifest.pictures) return [failure("manifest.json", "it lists no pictures to check")];
  const { record } = readMeasuredRecord(folder);
  const now = [undefined, ...(record?.additions?.keys() ?? [])].flatMap((addition) => {
    const place = folderOfRun(measured, addition);
    const pictures = readMeasuredRecord(place).record?.pictures ?? [];
    const fresh = pictures.length > 0 ? readCampaign(place) : campaign;
    return pictures.map((picture) => ({ ...picture, fresh }));
  });
  return manifest.pictures.flatMap(({ name, sha256 }) => {
    const found = now.find((picture) => picture.sha256 === sha256);
    if (!found) {
      const listed = new Set(manifest.pictures?.map((picture) => picture.sha256));
      const isOther = now.some((picture) => picture.image === name && !listed.has(picture.sha256));
      const lack = `the picture is missing, or cannot be measured${record?.additions ? "; --images must hold those of every night" : ""}`;
      return failure(name, isOther ? "this is not the picture that the manifest lists" : lack);
    }
    const id = record?.pictures.find((picture) => picture.sha256 === sha256)?.exposure;
    const [exposure, again] = [
      campaign.exposures.find((each) => each.id === id),
      found.fresh.exposures.find((each) => each.id === found.exposure),
    ];
    if (!exposure || !again) return failure(name, "the campaign has no exposure for this picture", "warning");
    return compareExposure(
      name,
      [campaign, found.fresh],
      [exposure, withStarIdsOf(campaign, exposure, found.fresh, again)],
    );
  });
}
