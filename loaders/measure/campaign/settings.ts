import { median } from "../../maths/averages.js";
import { RAD_PER_DEG } from "../../maths/units.js";
import { angleBetweenRad } from "../../maths/vector.js";
import { formatDate } from "../../time/instant.js";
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
const SHIPPED_STAR_SIGMA_MAS = 70;

/** Whether star-tied pictures with sound times and sites fix the craters with no help from the list. */
export function isAbsolute(entries: readonly Entry[]): boolean {
  const tied = entries
    .filter((entry) => isStarTied(entry) && entry.measured.timing.sigmaS === null && !entry.measured.siteMissKm)
    .map(({ measured }) => measured);
  return tied.some((first, i) => {
    const ids = new Set(first.craters.map(({ id }) => id));
    return tied
      .slice(i + 1)
      .filter(
        (second) => angleBetweenRad(first.towardsObserver, second.towardsObserver) > LEAST_BASELINE_DEG * RAD_PER_DEG,
      )
      .some((second) => second.craters.filter(({ id }) => ids.has(id)).length >= LEAST_SHARED_CRATERS);
  });
}

function titleOf(entries: readonly Entry[]): string {
  const days = entries.map(({ measured }) => formatDate(measured.timing.utc.mjd)).sort();
  const when = days[0] === days[days.length - 1] ? days[0] : `${days[0]} to ${days[days.length - 1]}`;
  return `Craters on ${entries.length === 1 ? "a photograph" : `${entries.length} photographs`} of the Moon, ${when}`;
}

/** What a folder of pictures says of itself. */
export interface Description {
  title?: string;
  credit?: string;
  simulated?: boolean;
}

/** `ownStars` names the user's star list within the campaign. */
export function campaignYaml(entries: readonly Entry[], ownStars: string | null, description: Description): string {
  const quoted = JSON.stringify;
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
    `title: ${quoted(description.title ?? titleOf(entries))}`,
    ...when(description.credit, () => [`credit: ${quoted(description.credit)}`]),
    ...when(description.simulated, () => ["simulated: true"]),
    "sites:",
    ...firsts("site").map(
      ({ site: name, source: { site } }) =>
        `  ${quoted(name)}: { longitude_deg: ${site.longitudeDeg}, latitude_deg: ${site.latitudeDeg}, height_m: ${site.heightM} }`,
    ),
    "instruments:",
    ...firsts("instrument").map(({ instrument }) => `  ${quoted(instrument)}: { distortion: auto }`),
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
    "references:",
    "  - { name: GLD100 terrain, terrain: shipped }",
    ...when(!isAbsolute(entries), () => [
      "# No stars fix these craters, so the list gives their places on the sphere and the Moon's broad shape.",
      "control:",
      "  heights: broad",
      "  sigma_position_km: 0.1 # how well the terrain is placed",
      "  sigma_height_km: 1.1 # the relief about the broad shape",
    ]),
  ];
  return `${lines.join("\n")}\n`;
}
