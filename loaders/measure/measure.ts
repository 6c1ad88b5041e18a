import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { readStarList } from "../campaign/stars/read.js";
import type { Content } from "../formats/write/content.js";
import { InputError, type Problem } from "../problems.js";

import { sha256Of } from "../reference/read-file.js";
import { shippedStarList } from "../reference/shipped-stars.js";
import { formatInstant, shifted } from "../time/instant.js";
import { cacheFolder, recall, remember } from "./cache.js";
import { describedIn } from "./campaign/description.js";
import { entriesOf, type Entry } from "./campaign/entries.js";
import { campaignFiles, type StarSupply } from "./campaign/files.js";
import { isAbsolute } from "./campaign/settings.js";
import type { Job, Outcome } from "./job.js";
import { expectedSeconds, runJobs } from "./pool.js";
import type { Shelf } from "./shelf.js";
import { shelved } from "./shelved.js";
import { gatherSources } from "./sources/gather.js";
import type { SourceOptions } from "./sources/source.js";

export interface MeasuringOptions extends SourceOptions {
  /** `false` neither reads nor writes the user's cache. */
  cache?: boolean;
  /** Called before the first picture, with no name, and after each. */
  onProgress?: (image: string | null, done: number, total: number) => void;
  /** Called before the first picture, with a rough forecast of the time that those not in the cache will take. */
  onForecast?: (seconds: number) => void;
}

/** What one picture gave. */
export interface PictureSummary {
  image: string;
  exposure: string;
  /** Mid-exposure as used, in ISO 8601, and where it came from in words. */
  timeUtc: string;
  timeFrom: string;
  /** Null where the time was given in full. */
  timeSigmaS: number | null;
  kmPerPx: number;
  arcsecPerPx: number;
  mirrored: boolean;
  craters: number;
  /** 0 for a starless picture. */
  stars: number;
  /** The rms in one coordinate about a cubic map from the terrain's places. */
  scatterPx: number;
}

export interface Measurement {
  pictures: PictureSummary[];
  /** Whether star-tied pictures fix the craters by themselves, so that the campaign has no `control`. */
  absolute: boolean;
  /** Among them, one warning for each picture that was left out. */
  problems: Problem[];
}

function summaryOf({ source, exposure, measured }: Entry): PictureSummary {
  const { timing, kmPerPx, arcsecPerPx, mirrored, craters, stars, scatterPx } = measured;
  return {
    image: source.name,
    exposure,
    timeUtc: `${formatInstant(shifted(timing.utc, timing.clockCorrectionS, "UTC"), 3)}Z`,
    timeFrom: timing.from,
    timeSigmaS: timing.sigmaS,
    kmPerPx,
    arcsecPerPx,
    mirrored,
    craters: craters.length,
    stars: stars.length,
    scatterPx,
  };
}

async function outcomesOf(
  jobs: readonly Job[],
  { cache = true, onProgress, onForecast }: MeasuringOptions,
  shelf: Shelf,
  problems: Problem[],
): Promise<Map<Job, Outcome<Content>>> {
  const outcomes = new Map<Job, Outcome<Content>>();
  for (const job of cache ? jobs : []) {
    const outcome = recall(job);
    if (outcome) outcomes.set(job, shelved(outcome, shelf));
  }
  const fresh = jobs.filter((job) => !outcomes.has(job));
  let [done, kept] = [0, true];
  if (fresh.length > 0) {
    onProgress?.(null, done, fresh.length);
    onForecast?.(expectedSeconds(fresh));
  }
  await runJobs(fresh, (job, outcome) => {
    outcomes.set(job, shelved(outcome, shelf));
    // A file that could not be read may be there next time.
    const lasting = "measured" in outcome || /^picture-(?!file)/.test(outcome.refused.topic);
    if (cache && lasting && !remember(job, outcome)) kept = false;
    onProgress?.(job.source.name, ++done, fresh.length);
  });
  if (!kept) {
    const message = `the cache ${cacheFolder()} cannot be written, so the pictures will be measured again. XDG_CACHE_HOME moves it.`;
    problems.push({ severity: "notice", topic: "cache", message });
  }
  return outcomes;
}

function shippedSupply(entries: readonly Entry[], problems: Problem[]): StarSupply {
  const ids = new Set(entries.flatMap(({ measured }) => measured.stars.map(({ id }) => id)));
  const message =
    "stars were looked for in the shipped list, which is coarse: it ends at magnitude 9, keeps to the zodiac and is rounded to 0.1″, " +
    "some 200 m on the Moon. For better, give a Gaia list with --stars.";
  problems.push({ severity: "notice", topic: "shipped-stars", message });
  if (ids.size === 0) return { used: [] };
  return { used: shippedStarList().filter(({ id }) => ids.has(id)) };
}

/** Measures pictures into the files of a campaign, which last until `shelf` is closed. Throws an `InputError` if not one can be measured. */
export async function measureToFiles(
  paths: readonly string[],
  options: MeasuringOptions,
  shelf: Shelf,
): Promise<Measurement & { files: Map<string, Content>; inputPaths: string[] }> {
  const { sources, problems, starListPath, listPaths } = await gatherSources(paths, options);
  const description = describedIn(sources.map(({ path }) => dirname(path)));
  // A list that cannot be read is named once, here, and not by every picture.
  if (starListPath) readStarList(starListPath);
  const ownList = starListPath === null ? null : { path: starListPath, bytes: readFileSync(starListPath) };
  const starList = ownList && { path: ownList.path, sha256: sha256Of(ownList.bytes) };
  const jobs = sources.map((source): Job => ({ source, starList }));
  const outcomes = await outcomesOf(jobs, options, shelf, problems);

  const entries = entriesOf(
    jobs.flatMap((job) => {
      const [{ source }, outcome] = [job, outcomes.get(job) as Outcome<Content>];
      const said = "measured" in outcome ? outcome.measured.problems : [outcome.refused];
      problems.push(...said.map((problem) => ({ ...problem, source: { file: source.name } })));
      return "measured" in outcome ? { source, measured: outcome.measured } : [];
    }),
  );
  if (entries.length === 0) {
    const message =
      problems.length > 0
        ? "no picture could be measured."
        : "no pictures were found. Expected JPEG, PNG, TIFF, WebP or FITS files.";
    throw new InputError([...problems, { severity: "error", topic: "pictures", message }]);
  }
  const files = campaignFiles(entries, ownList ?? shippedSupply(entries, problems), options, description);
  const inputPaths = [...sources.map(({ path }) => path), ...listPaths, ...(starListPath ? [starListPath] : [])];
  return { pictures: entries.map(summaryOf), absolute: isAbsolute(entries), problems, files, inputPaths };
}
