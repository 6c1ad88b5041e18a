import { checkAgainstSky, InputError, rowsOf } from "../../loaders/index.js";
import { formatDate, mjdOfDate } from "../../loaders/time/instant.js";
import { misreadClock } from "../reduction/edits.js";
import { almanac, campaignOf, reduced, truthOf } from "../support/campaigns.js";

export type Edit = (campaign: any) => unknown;

/** The photographs of `mixed` alone, held by control to their true places. */
function starless() {
  const campaign = campaignOf("mixed");
  const truth = new Map(truthOf("mixed", "craters.csv").map((row) => [row.id, row]));
  campaign.exposures = campaign.exposures.filter(({ kind }) => kind === "photograph");
  campaign.settings.control = { sigmaPositionKm: 0.3, sigmaHeightKm: 2 };
  for (const crater of campaign.craters) {
    const { lon_deg, lat_deg, radius_km } = truth.get(crater.id);
    Object.assign(crater, { lonDeg: +lon_deg, latDeg: +lat_deg, radiusKm: +radius_km });
  }
  return campaign;
}

export function spoilt(base: string | object, edit: Edit) {
  const campaign = base === "starless" ? starless() : typeof base === "string" ? campaignOf(base) : base;
  edit(campaign);
  return campaign;
}

const textOf = (problems: readonly any[]) =>
  problems
    .filter(({ severity }) => severity !== "notice")
    .map(({ severity, message }) => `${severity}: ${message}`)
    .join("\n");

/** What `reduce` says of a spoilt campaign, and the suspects that it finds, by name. */
export function verdictOn(base: string | object, edit: Edit) {
  try {
    const result = reduced(spoilt(base, edit));
    const rows = rowsOf(result.tables.suspects);
    const found: any = Object.fromEntries(rows.filter((row) => row.significant).map((row) => [row.suspect, row]));
    return { said: textOf(result.problems), found, rows, catalogue: result.catalogue };
  } catch (error) {
    if (error instanceof InputError) return { said: textOf(error.problems), found: {}, rows: [], catalogue: [] };
    throw error;
  }
}

/** What `check` says of it. */
export const checked = (base: string | object, edit: Edit) => textOf(checkAgainstSky(spoilt(base, edit), almanac));

export const clockFast =
  (seconds: number, when: (date: string, exposure: any) => boolean = () => true): Edit =>
  ({ exposures }) =>
    exposures.filter((one) => when(formatDate(one.clock.mjd), one)).forEach((one) => misreadClock(one, seconds));

export const exchangeDayAndMonth: Edit = ({ exposures }) =>
  exposures.forEach((exposure) => {
    const [year, month, day] = formatDate(exposure.clock.mjd).split("-").map(Number);
    if (day <= 12) misreadClock(exposure, 86400 * (mjdOfDate(year, day, month) - exposure.clock.mjd));
  });

/** Gives a plate's craters other indices, keeping them in order. `rename` may drop one or give it several. */
export function renameCraters(plate: any, rename: (crater: number) => number[]) {
  const { craterIndex, xMm, yMm } = plate.craters;
  const points = [...craterIndex].flatMap((crater, i) => rename(crater).map((as) => [as, xMm[i], yMm[i]]));
  points.sort((a, b) => a[0] - b[0]);
  const [index, x, y] = [0, 1, 2].map((column) => points.map((point) => point[column]));
  plate.craters = { craterIndex: Int32Array.from(index), xMm: Float64Array.from(x), yMm: Float64Array.from(y) };
}
