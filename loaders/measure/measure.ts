import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { readStarList } from "../campaign/stars/read.js";
import type { Content } from "../formats/write/content.js";
import { InputError, inputError, type Problem } from "../problems.js";
import { sha256Of } from "../reference/read-file.js";
import type { TerrainFile } from "../reference/terrain-file/read.js";
import { either, quoted, some } from "../wording.js";
import { cacheFolder, recall, remember } from "./cache.js";
import { type Description, describedIn } from "./campaign/description.js";
import { entriesOf, type Existing } from "./campaign/entries.js";
import type { Job, Outcome } from "./job.js";
import { placeFeatures, tooFewForFrames, unmeasured } from "./lists/place.js";
import { GAZETTEER, readSelection } from "./lists/read.js";
import type { Selection } from "./lists/selection.js";
import { expectedSeconds, runJobs } from "./pool.js";
import type { Run } from "./run.js";
import type { Shelf } from "./shelf.js";
import { shelved } from "./shelved.js";
import { gatherSources, type Sieve } from "./sources/gather.js";
import { kindAt, picturesIn } from "./sources/listing.js";
import { MATCHES, type PictureOptions } from "./sources/source.js";

export interface MeasuringOptions extends PictureOptions {
  /** `false` neither reads nor writes the user's cache. */
  cache?: boolean;
  /** Called before the first picture, with no name, and after each. */
  onProgress?: (image: string | null, done: number, total: number) => void;
  /** Called before the first picture, with a rough forecast of the time that those not in the cache will take. */
  onForecast?: (seconds: number) => void;
}

/** What a campaign that exists brings to the measuring of pictures: to add to it, or to check it. */
export interface Inheritance extends Pick<Sieve, "isWanted"> {
  /** These serve where the options and the pictures' folders name none. */
  selection?: Selection;
  stars?: string;
  /** Whether those two are all that was used, so that lists beside the pictures do not count. */
  hasLists?: boolean;
  /** The SHA-256 that the terrain must have. */
  terrain?: string;
  /** Gives the features the ids and places that the campaign has for them. */
  reconcile?(selection: Selection, problems: Problem[]): Selection;
  /** Throws if such pictures cannot join it. */
  admit?(description: Description): void;
  existing?: Existing;
}

export const SHIPPED = "shipped";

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

const SHIPPED_STARS: Problem = {
  severity: "notice",
  topic: "shipped-stars",
  message:
    "stars were looked for in the shipped list, which is coarse: it ends at magnitude 9, keeps to the zodiac and is rounded to 0.1″, " +
    "some 200 m on the Moon. For better, give a Gaia list with --stars.",
};

async function terrainOf(path: string | undefined, sha256: string | undefined): Promise<TerrainFile | null> {
  if (path === undefined || path === SHIPPED) return null;
  const terrain = await (await import("../reference/terrain-file/read.js")).readTerrainFile(path);
  if (sha256 === undefined || terrain.sha256 === sha256) return terrain;
  const message = "this has changed since the campaign was measured with it. Name the terrain to use with --terrain.";
  throw inputError("terrain", message, { file: path });
}

/**
 * Reads every list and the terrain, and then measures the pictures, whose views last until `shelf` is closed. Throws an
 * `InputError` if not one can be measured, unless the campaign has them all already.
 */
export async function measurePictures(
  paths: readonly string[],
  options: MeasuringOptions,
  shelf: Shelf,
  inherited: Inheritance = {},
): Promise<Run> {
  const { match = "terrain" } = options;
  if (!MATCHES.includes(match))
    throw inputError("option", `match is ${quoted(String(match))}; expected ${either(MATCHES)}`);
  const lists = [options.craters ?? []].flat();
  const terrain = await terrainOf(options.terrain, inherited.terrain);
  const otherInputs = [...(terrain?.paths ?? []), ...lists.filter((path) => path !== GAZETTEER)];
  const gathered = await gatherSources(paths, options, { otherInputs, isWanted: inherited.isWanted });
  const { sources, problems, passedOver } = gathered;
  const description = describedIn(sources.map(({ path }) => dirname(path)));
  inherited.admit?.(description);
  const chosen = readSelection(lists, inherited.hasLists ? [] : gathered.folders, problems, inherited.selection);
  const selection = inherited.reconcile?.(chosen.selection, problems) ?? chosen.selection;
  const listed = placeFeatures(selection, match, terrain?.levels[32], problems);
  const starListPath = (inherited.hasLists && !options.stars ? null : gathered.starListPath) ?? inherited.stars;
  // A list that cannot be read is named once, here, and not by every picture.
  if (starListPath) readStarList(starListPath);
  const starList = starListPath ? { path: starListPath, bytes: readFileSync(starListPath) } : null;
  problems.push(...(terrain?.problems ?? []));

  const against: Omit<Job, "source"> = {
    match,
    starList: starList && { path: starList.path, sha256: sha256Of(starList.bytes) },
    craters: { list: listed, sha256: sha256Of(Buffer.from(JSON.stringify(listed))) },
    // Its label, too, decides what a grid's heights are.
    terrain: terrain && { levels: terrain.levels, sha256: sha256Of(new Uint8Array(terrain.levels[32].heights.buffer)) },
  };
  const jobs = sources.map((source): Job => ({ source, ...against }));
  const outcomes = await outcomesOf(jobs, options, shelf, problems);
  const pictures = jobs.flatMap((job) => {
    const [{ source }, outcome] = [job, outcomes.get(job) as Outcome<Content>];
    const said = "measured" in outcome ? outcome.measured.problems : [outcome.refused];
    problems.push(...said.map((problem) => ({ ...problem, source: { file: source.name } })));
    return "measured" in outcome ? { source, measured: outcome.measured } : [];
  });
  const ids = new Set<string>();
  for (const { measured } of pictures) for (const { id } of measured.craters) ids.add(id);
  const craters = listed.filter(({ id }) => ids.has(id));
  if (pictures.length > 0)
    problems.push(
      ...unmeasured(selection, match, listed, craters),
      ...tooFewForFrames(selection, pictures),
      ...(starList ? [] : [SHIPPED_STARS]),
    );
  const hasAll =
    inherited.existing &&
    passedOver.length > 0 &&
    sources.length === 0 &&
    problems.every(({ severity }) => severity === "notice");
  if (passedOver.length > 0) {
    const message = `passed over, since they were measured into the campaign before: ${some(passedOver)}.`;
    problems.push({ severity: "notice", topic: "picture-known", message });
  }
  if (craters.length === 0 && !hasAll) {
    const none =
      problems.length > 0
        ? "no picture could be measured."
        : "no pictures were found. Expected JPEG, PNG, TIFF, WebP or FITS files.";
    const message = pictures.length > 0 ? "none of the listed features could be measured on any picture." : none;
    throw new InputError([...problems, { severity: "error", topic: "pictures", message }]);
  }
  const inputPaths = [
    ...sources.map(({ path }) => path),
    ...gathered.listPaths,
    ...chosen.paths,
    ...otherInputs,
    ...(starList ? [starList.path] : []),
  ];
  const entries = entriesOf(pictures, inherited.existing);
  // A folder's title speaks of all its pictures, and rims or a named file may take only some.
  const mayBePart = match === "rims" || paths.some((path) => kindAt(path) === "file");
  if (mayBePart && entries.length < picturesIn(gathered.folders)) description.title = undefined;
  return { options, match, selection, terrain, starList, description, entries, craters, problems, inputPaths };
}
