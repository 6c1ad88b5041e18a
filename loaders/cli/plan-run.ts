import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { readGazetteer } from "../campaign/craters.js";
import type { Site } from "../campaign/types.js";
import { inputError } from "../problems.js";
import { csvOf } from "../formats/write/csv.js";
import { loadAlmanac } from "../reference/almanac.js";
import { shippedStars } from "../campaign/stars/shipped.js";
import { CALENDAR_START, calendarOf } from "../simulate/calendar.js";
import { usualMinStars } from "../simulate/limits.js";
import type { Observatory } from "../simulate/observable.js";
import { checkPeriod, describePeriod } from "../simulate/period.js";
import { type Plan, planExposures } from "../simulate/plan.js";
import { freshProgramme, type Programme, programmeOf, sitesOf } from "../simulate/programme.js";
import { PLAN } from "../schema/planning.js";
import { tableOf } from "../schema/table.js";
import { mjdOfDate } from "../time/instant.js";
import { some } from "../wording.js";
import { alignedColumns } from "./columns.js";

import { counted, printLines, printProblems } from "./print.js";
import { progressReporter } from "./progress.js";
import { watching } from "./watching.js";

export interface PlanFlags {
  site?: Site;
  from?: number;
  to?: number;
  count: number;
  perNight: number;
  minAltitude: number;
  maxSunAltitude: number;
  maxPhaseAngle: number;
  minStars?: number;
  field: number;
  csv?: string | true;
  ics?: string;
}

const CSV_START = "rank,utc,tt_mjd,";
const LONGEST_PERIOD_DAYS = 3660;

/** Only an earlier plan may be written over. */
function checkReplaceable(file: string, start: string): void {
  if (!existsSync(file)) return;
  const stats = statSync(file);
  if (stats.isFile() && (stats.size === 0 || (stats.size < 1e6 && readFileSync(file, "utf8").startsWith(start))))
    return;
  throw inputError("output", "this exists and is not a plan that selenet wrote; choose another name.", { file });
}

function write(file: string, content: Uint8Array | string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

async function startFrom(
  source: string | Site,
  { site, minStars }: PlanFlags,
): Promise<{ observatory: Observatory; sites: Site[]; programme: Programme; basis: string }> {
  if (typeof source !== "string") {
    const observatory = { site: source, almanac: loadAlmanac(), stars: shippedStars() };
    return {
      observatory,
      sites: [source],
      programme: freshProgramme(readGazetteer().craters, minStars === 0),
      basis: "With no campaign, errors are those of an 8 m focal length",
    };
  }
  const { reduceFolder } = await import("../publish/reduce-folder.js");
  const { campaign, almanac, reduction } = reduceFolder(source, watching());
  printProblems(reduction.problems, { perTopic: 3 });
  const sites = site ? [site] : sitesOf(campaign);
  const observatory = { site: sites[0], almanac, stars: shippedStars() };
  const programme = programmeOf(campaign, observatory, reduction.tables);
  const basis = `After ${counted(programme.past.length, campaign.settings.simulated ? "simulated exposure" : "exposure")}`;
  return { observatory, sites, programme, basis };
}

function tableLines(rows: Plan["rows"], withSites: boolean): string[] {
  const lines = alignedColumns([
    ["", "", "libration", "libration", "Moon", "Sun", "phase", "", "", "gain", "median height"],
    ["rank", "UTC", "lon, deg", "lat, deg", "deg", "deg", "deg", "craters", "stars", "%", "error, km"],
    ...rows.map((row) => [
      String(row.rank),
      row.utc.slice(0, 16).replace("T", " "),
      ...[row.libration_lon_deg, row.libration_lat_deg].map((deg) => deg.toFixed(1)),
      ...[row.moon_altitude_deg, row.sun_altitude_deg, row.phase_angle_deg, row.n_craters, row.n_stars].map((value) =>
        String(Math.round(value)),
      ),
      row.gain_percent.toFixed(1),
      row.median_sigma_height_km.toFixed(3),
    ]),
  ]);
  const sites = ["", "site", ...rows.map(({ site }) => site)];
  return withSites ? lines.map((line, i) => `${line}  ${sites[i]}`.trimEnd()) : lines;
}

/** `source` is a campaign's folder, or the site of an observer who has none. */
export async function runPlan(source: string | Site, flags: PlanFlags): Promise<void> {
  const { csv, ics, count, perNight } = flags;
  if (typeof csv === "string") checkReplaceable(csv, CSV_START);
  if (ics !== undefined) checkReplaceable(ics, CALENDAR_START);
  const now = new Date();
  const firstMjd = flags.from ?? mjdOfDate(now.getUTCFullYear(), now.getUTCMonth() + 1, now.getUTCDate());
  const period = { firstMjd, lastMjd: flags.to ?? firstMjd + 364 };
  const { observatory, sites, programme, basis } = await startFrom(source, flags);
  checkPeriod(period, observatory.almanac.ephemeris);
  if (period.lastMjd - firstMjd > LONGEST_PERIOD_DAYS) throw inputError("dates", "A plan may span at most ten years.");

  const limits = {
    minMoonAltitudeDeg: flags.minAltitude,
    maxSunAltitudeDeg: flags.maxSunAltitude,
    maxPhaseAngleDeg: flags.maxPhaseAngle,
    minStars: flags.minStars ?? usualMinStars(programme.starless),
    fieldDeg: flags.field,
  };
  const { rows, medianSigmaHeightKm, eclipses } = planExposures(
    observatory,
    programme,
    { period, limits, count, perNight, sites },
    progressReporter(),
  );
  if (eclipses.length > 0) {
    const message = `The Moon is eclipsed on ${some(eclipses)} (UTC). Those hours are left out: the craters cast no shadows and the light changes fast.`;
    printProblems([{ severity: "notice", topic: "eclipse", message }]);
  }
  const advice = "Give a longer period or wider limits, such as --min-altitude or --per-night.";
  if (rows.length === 0)
    throw inputError("plan", `No moment from ${describePeriod(period)} is within the limits. ${advice}`);
  if (rows.length < count) {
    printProblems([
      { severity: "notice", topic: "plan", message: `Found only ${counted(rows.length, "moment")}. ${advice}` },
    ]);
  }

  if (ics !== undefined) write(ics, calendarOf(rows, sites, now));
  if (typeof csv === "string") write(csv, csvOf(tableOf(PLAN, rows)));
  if (csv === true) return void process.stdout.write(csvOf(tableOf(PLAN, rows)));
  printLines([
    `Plan for ${some(sites.map(({ name }) => name))}, ${describePeriod(period)}`,
    programme.past.length
      ? `${basis}, the median height error is about ${medianSigmaHeightKm.toFixed(3)} km.`
      : `${basis}.`,
    ...(programme.starless && limits.minStars === 0 ? ["The exposures are planned without stars."] : []),
    "",
    ...tableLines(rows, sites.length > 1),
  ]);
}
