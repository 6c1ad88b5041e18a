import { readStarList } from "../campaign/stars/read.js";
import { shippedStars } from "../campaign/stars/shipped.js";
import type { Crater } from "../campaign/types.js";
import { InputError, type Problem } from "../problems.js";
import { loadAlmanac } from "../reference/almanac.js";
import { loadTerrain, type Terrain, type TerrainLevel, type TerrainModel } from "../reference/terrain.js";
import type { Almanac } from "../sky/ephemeris.js";
import { StarChart } from "../sky/star-chart.js";
import type { MeasuredPicture } from "./measured-picture.js";
import { measurePicture } from "./picture.js";
import type { Match, PictureSource } from "./sources/source.js";

/** One picture to measure, in a form that can go to another thread. */
export interface Job {
  source: PictureSource;
  /** Null for the shipped list. */
  starList: { path: string; sha256: string } | null;
  match: Match;
  craters: { list: readonly Crater[]; sha256: string };
  /** Null for the shipped terrain. The threads share its heights. */
  terrain: { levels: Record<TerrainLevel, Terrain>; sha256: string } | null;
}

export type Outcome<Bytes = Uint8Array> = { measured: MeasuredPicture<Bytes> } | { refused: Omit<Problem, "source"> };

let almanac: Almanac | undefined;

let lastList: { sha256: string; chart: StarChart } | undefined;

function chartOf({ starList }: Job): StarChart {
  if (!starList) return shippedStars();
  if (lastList?.sha256 !== starList.sha256) {
    lastList = { sha256: starList.sha256, chart: new StarChart(readStarList(starList.path).stars) };
  }
  return lastList.chart;
}

export async function runJob(job: Job): Promise<Outcome> {
  try {
    almanac ??= loadAlmanac();
    const terrain: TerrainModel = (level) => job.terrain?.levels[level] ?? loadTerrain(level);
    const references = { almanac, stars: chartOf(job), terrain, craters: job.craters.list, match: job.match };
    return { measured: await measurePicture(job.source, references) };
  } catch (error) {
    if (!(error instanceof InputError)) {
      // One picture must not cost the others.
      const message = `selenet failed on it through a fault of its own. Please report it, with the picture and this: ${(error as Error).stack}`;
      return { refused: { severity: "warning", topic: "fault", message } };
    }
    const [{ topic, message }] = error.problems;
    return { refused: { severity: "warning", topic, message } };
  }
}
