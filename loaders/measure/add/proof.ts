// People and spreadsheets make tables that no writer foresees. So the joined campaign is read back before it is kept.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { GAZETTEER_NAME } from "../../campaign/basis.js";
import { instrumentOfExposure, NOMINAL_PIXEL_MM, siteOfExposure } from "../../campaign/equipment.js";
import { parseTime } from "../../campaign/parse/time.js";
import { inspectCampaign } from "../../campaign/read.js";
import type { Campaign, Exposure, Plate } from "../../campaign/types.js";
import { writeContent } from "../../formats/write/content.js";
import type { Row } from "../../formats/write/row.js";
import { mean, sum } from "../../maths/averages.js";
import { InputError, type Problem } from "../../problems.js";
import { secondsBetween } from "../../time/instant.js";
import { quoted } from "../../wording.js";
import type { Files } from "../campaign/files.js";
import { RECORD_NAME } from "../record.js";
import type { Base } from "./base.js";
import type { Addition } from "./merge.js";

/** Reads a copy that lies as deep as the campaign does, so that its paths to files beside it still lead somewhere. */
function inspectWith({ folder, campaign, record }: Base, files: Files): ReturnType<typeof inspectCampaign> {
  const root = mkdtempSync(join(tmpdir(), "selenet-add-"));
  const copyOf = (path: string): string => {
    const copy = join(root, path.replace(/^[a-z]:/i, ""));
    mkdirSync(dirname(copy), { recursive: true });
    return copy;
  };
  try {
    const { references, ephemeris, time } = campaign.settings;
    // These have only to exist.
    for (const path of [
      ...references.map((each) => each.path),
      ephemeris.spkPath,
      ephemeris.pckPath,
      time.earthOrientationPath,
    ])
      if (path) writeFileSync(copyOf(path), "");
    for (const { path } of campaign.inputs) copyFileSync(path, copyOf(path));
    writeFileSync(copyOf(join(folder.path, RECORD_NAME)), JSON.stringify(record));
    for (const [name, content] of files) writeContent(copyOf(join(folder.path, name)), content);
    return inspectCampaign(copyOf(folder.path));
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

/** All that the reduction takes from an exposure, whatever else the campaign holds. */
function meaningOf({ settings, craters, stars }: Campaign, exposure: Exposure): unknown {
  const ofPlate = ({ craters: { craterIndex, ...columns }, ...plate }: Plate): unknown => ({
    ...plate,
    ...columns,
    ids: Array.from(craterIndex, (index) => craters[index].id),
    listed: plate.stars.map(({ id }) => stars.get(id)),
  });
  const [site, instrument] = [siteOfExposure(settings, exposure), instrumentOfExposure(settings, exposure)];
  return {
    ...exposure,
    site,
    instrument,
    starPlate: ofPlate(exposure.starPlate),
    lunarPlate: ofPlate(exposure.lunarPlate),
  };
}

const agree = (value: number | null | undefined, cell: Row[string]): boolean =>
  Math.abs((value ?? 0) - Number(cell ?? 0)) < 1e-6;

function readsAs(campaign: Campaign, exposure: Exposure | undefined, row: Row, points: readonly Row[]): boolean {
  if (!exposure) return false;
  const pixelMm = instrumentOfExposure(campaign.settings, exposure).pixelMm ?? NOMINAL_PIXEL_MM;
  const { stars, craters } = row.kind === "moon" ? exposure.starPlate : exposure.lunarPlate;
  const meanPx = (mm: readonly number[]): number => sum(mm) / pixelMm / points.length;
  const meanOf = (name: string): number => mean(points.map((point) => Number(point[name])));
  return (
    exposure.clock.scale === "UTC" &&
    agree(secondsBetween(exposure.clock, parseTime(String(row.time), "UTC")), 0) &&
    agree(exposure.clockCorrectionS, row.clock_correction_s) &&
    agree((exposure.centreOnPlate?.xMm ?? 0) / pixelMm, row.centre_x_px) &&
    (["x", "y", "sigma"] as const).every((axis) => {
      const mm = [...stars.map((star) => star[`${axis}Mm`] ?? 0), ...(craters[`${axis}Mm`] ?? [])];
      return agree(meanPx(mm), meanOf(`${axis}_px`));
    })
  );
}

/** The first thing that reads otherwise than it should. */
function faultOf(before: Campaign, after: Campaign, addition: Addition): string | undefined {
  const exposures = new Map(after.exposures.map((exposure) => [exposure.id, exposure]));
  const craters = new Map(after.craters.map((crater) => [crater.id, crater]));
  const points = [...addition.star_plates, ...addition.lunar_plates];
  const exposure =
    before.exposures.find((old) => {
      const now = exposures.get(old.id);
      return !now || !isDeepStrictEqual(meaningOf(before, old), meaningOf(after, now));
    })?.id ??
    addition.exposures.find((row) => {
      const own = points.filter((point) => point.exposure === row.exposure);
      return !readsAs(after, exposures.get(String(row.exposure)), row, own);
    })?.exposure;
  if (exposure) return `exposure ${quoted(String(exposure))}`;
  const crater =
    before.craters.find((old) => !isDeepStrictEqual(old, craters.get(old.id)))?.id ??
    addition.craters.find(({ id, lon_deg, lat_deg, radius_km }) => {
      const now = craters.get(String(id));
      const hasRadius = after.craterList === GAZETTEER_NAME || agree(now?.radiusKm, radius_km);
      return !(agree(now?.lonDeg, lon_deg) && agree(now?.latDeg, lat_deg) && hasRadius);
    })?.id;
  return crater ? `crater ${quoted(String(crater))}` : undefined;
}

/** The campaign as it will be. Throws InputError unless all that it had reads as before, and the new rows as meant. */
export function proved(base: Base, addition: Addition, files: Files): Campaign {
  const { campaign, problems } = inspectWith(base, files);
  const fault = campaign && faultOf(base.campaign, campaign, addition);
  if (campaign && !fault) return campaign;
  const cause = fault
    ? `${fault} would then be read otherwise than it is meant`
    : "it would then have the errors above";
  const message =
    `pictures cannot be added to this campaign as its files stand, since ${cause}. Nothing was changed. Give its tables ` +
    "the columns that selenet measure writes, or measure the pictures into a campaign of their own.";
  const refusal: Problem = { severity: "error", topic: "add", message };
  throw new InputError([...problems.filter(({ severity }) => severity === "error"), refusal]);
}
