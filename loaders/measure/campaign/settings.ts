import { stringify } from "yaml";
import { median } from "../../maths/averages.js";
import { RAD_PER_DEG } from "../../maths/units.js";
import { angleBetweenRad, type Vec3 } from "../../maths/vector.js";
import { formatDate } from "../../time/instant.js";
import { type Run, terrainNames } from "../run.js";
import type { Match } from "../sources/source.js";
import type { Description } from "./description.js";
import type { Entry } from "./entries.js";
import { isStarTied } from "./tables.js";

/** Two views this far apart give a crater's depth to some kilometres. */
const LEAST_BASELINE_DEG = 2;
const LEAST_SHARED_CRATERS = 100;
/** A camera's clock set by hand, of which the stars correct only what is beyond 15 s; and a site read from a map. */
const CLOCK_SIGMA_S = 10;
const SITE_SIGMA_M = 100;
/** The most that a campaign may state. */
const MOST_SITE_SIGMA_M = 1e6;
/** The shipped list is rounded to 0.1″, and most of it is Tycho's. */
export const SHIPPED_STAR_SIGMA_MAS = 70;

/** Whether star-tied pictures with sound times and sites fix the craters with no help from the list. */
export function isAbsolute({ entries, craters }: Pick<Run, "entries" | "craters">): boolean {
  return fixesCraters(tiedViews(entries), craters.length);
}

/** A star-tied picture whose time and site are sound. */
export interface TiedView {
  towardsObserver: Vec3;
  craters: readonly { id: string }[];
}

export function tiedViews(entries: readonly Entry[]): TiedView[] {
  return entries
    .filter((entry) => isStarTied(entry) && entry.measured.timing.sigmaS === null && !entry.measured.siteMissKm)
    .map(({ measured }) => measured);
}

export function fixesCraters(tied: readonly TiedView[], craterCount: number): boolean {
  // Of a short list, a tenth is as much as the gazetteer's hundred.
  const least = Math.min(LEAST_SHARED_CRATERS, Math.ceil(craterCount / 10));
  return tied.some((first, i) => {
    const ids = new Set(first.craters.map(({ id }) => id));
    return tied
      .slice(i + 1)
      .filter(
        (second) => angleBetweenRad(first.towardsObserver, second.towardsObserver) > LEAST_BASELINE_DEG * RAD_PER_DEG,
      )
      .some((second) => second.craters.filter(({ id }) => ids.has(id)).length >= least);
  });
}

/** From each picture's day. */
export function titleOf(mjds: readonly number[]): string {
  const days = mjds.map(formatDate).sort();
  const when = days[0] === days[days.length - 1] ? days[0] : `${days[0]} to ${days[days.length - 1]}`;
  return `Craters on ${days.length === 1 ? "a photograph" : `${days.length} photographs`} of the Moon, ${when}`;
}

const quoted = JSON.stringify;

export const siteLine = (name: string, site: Entry["source"]["site"]): string =>
  `${quoted(name)}: { longitude_deg: ${site.longitudeDeg}, latitude_deg: ${site.latitudeDeg}, height_m: ${site.heightM} }`;

export const instrumentLine = (name: string): string => `${quoted(name)}: { distortion: auto }`;

const listLine = (key: string, names: readonly string[]): string =>
  `${key}: [${names.map((name) => quoted(name)).join(", ")}]`;

/** What stands in for stars. A rim's centre has the list's own error; a matched patch lies where the list says. */
const CONTROL: Record<Match, string[]> = {
  terrain: [
    "  sigma_position_km: 0.1 # how well the terrain is placed",
    "  sigma_height_km: 1.1 # the relief about the broad shape",
  ],
  rims: [
    "  sigma_position_km: 0.25 # how well the gazetteer gives a rim's centre; another list may be better or worse",
    "  sigma_height_km: 1.1 # the relief about the broad shape",
  ],
};

function paperLines({ paper, software }: Description): string[] {
  const settings = { paper: paper && { ...paper, folder: null }, report: software && { software } };
  const given = (_: unknown, value: unknown): unknown =>
    value === null || (Array.isArray(value) && value.length === 0) ? undefined : value;
  return paper || software ? [stringify(settings, given, { lineWidth: 120 }).trimEnd()] : [];
}

/** `ownStars` names the user's star list within the campaign. */
export function campaignYaml(run: Run, ownStars: string | null): string {
  const { entries, description } = run;
  const firsts = (key: "site" | "instrument"): Entry[] =>
    entries.filter((entry, i) => entries.findIndex((other) => other[key] === entry[key]) === i);
  const usualSigmaPx = (kind: "stars" | "craters"): string =>
    median(entries.flatMap(({ measured }) => measured[kind].map(({ sigmaPx }) => sigmaPx))).toPrecision(2);
  const anyTied = entries.some(isStarTied);
  const siteMissM = 1000 * Math.max(...entries.map(({ measured }) => measured.siteMissKm));
  const when = (condition: unknown, lines: () => string[]): string[] => (condition ? lines() : []);
  const lines = [
    "# Written by selenet measure. Edit it freely: measure never overwrites a campaign that has been edited.",
    "format: 1",
    `title: ${quoted(description.title ?? titleOf(entries.map(({ measured }) => measured.timing.utc.mjd)))}`,
    ...when(description.credit, () => [`credit: ${quoted(description.credit)}`]),
    ...when(description.simulated, () => ["simulated: true"]),
    ...paperLines(description),
    "sites:",
    ...firsts("site").map((entry) => `  ${siteLine(entry.site, entry.source.site)}`),
    "instruments:",
    ...firsts("instrument").map(({ instrument }) => `  ${instrumentLine(instrument)}`),
    "time:",
    "  scale: UTC",
    ...when(anyTied && !ownStars, () => ["stars:", "  frame: ICRS", `  sigma_mas: ${SHIPPED_STAR_SIGMA_MAS}`]),
    ...when(ownStars && ownStars !== "stars.csv", () => ["files:", `  stars: ${quoted(ownStars)}`]),
    "sigma:",
    "  # Each measurement has its own sigma_px. These serve for rows that you add.",
    `  crater_px: ${usualSigmaPx("craters")}`,
    ...when(anyTied, () => [`  star_px: ${usualSigmaPx("stars")}`]),
    "  # What all exposures of a site share. Lower them if the clock kept GPS or network time and the site was surveyed.",
    `  clock_s: ${CLOCK_SIGMA_S}`,
    `  site_m: ${Math.min(Math.max(SITE_SIGMA_M, Number(siteMissM.toPrecision(2))), MOST_SITE_SIGMA_M)}`,
    ...when(anyTied, () => [
      "  # Seeing and timing move the whole Moon against the stars on one exposure.",
      "  moon_ra_arcsec: 0.3",
      "  moon_dec_arcsec: 0.15",
    ]),
    "measured_with:",
    `  ${listLine("craters", run.selection.names)}`,
    `  ${listLine("terrain", terrainNames(run))}`,
    "references:",
    "  - { name: GLD100 terrain, terrain: shipped }",
    ...when(!isAbsolute(run), () => [
      "# No stars fix these craters, so the list gives their places on the sphere, and the terrain the Moon's broad shape.",
      "control:",
      "  heights: broad",
      ...CONTROL[run.match],
    ]),
  ];
  return `${lines.join("\n")}\n`;
}
