import { InputError, type Problem, withoutRepeats } from "../problems.js";
import { assemble } from "./assemble.js";
import { markEarlierMatches } from "./earlier-measure.js";
import { Folder } from "./folder.js";
import { compareIds } from "./ids.js";
import { LengthUnits } from "./length-units.js";
import { warnOfMixedPoints } from "./measured-by.js";
import { Reading } from "./reading.js";
import { resolveSelectors } from "./selectors.js";
import { type CampaignFile, instrumentSettings, readCampaignFile } from "./settings/read.js";
import { DEFAULT_SIGMAS, noteDefaultSigma } from "./settings/sigmas.js";
import { readTables } from "./tables.js";
import type { Campaign, Settings } from "./types.js";

export { parseAngle } from "./parse/angle.js";
export { parseNumber } from "../formats/text/number.js";
export { parseTime } from "./parse/time.js";

export interface Inspection {
  /** Null if any problem is an error. */
  campaign: Campaign | null;
  /** By file and line. */
  problems: Problem[];
}

function readFolder(
  folder: Folder,
  campaignFile: CampaignFile,
  reading: Reading,
): Omit<Campaign, "problems" | "inputs"> | null {
  const { sigma } = campaignFile;
  const units = new LengthUnits(campaignFile.instruments, reading);
  const tables = readTables(folder, campaignFile, units, reading);
  const measuredWith = markEarlierMatches(folder, campaignFile.settings, tables);
  const content = assemble(tables, reading);
  units.noteSigmas(sigma, content?.exposures ?? []);
  const settings = {
    ...(measuredWith && { measuredWith }),
    ...campaignFile.settings,
    ...instrumentSettings(units.settled()),
  };
  if (!content) return null;
  warnOfMixedPoints(content, reading);
  // A selector may point at a row that was dropped for an error of its own.
  const rowsDropped = reading.problems.some(({ severity, topic }) => severity === "error" && topic !== "setting");
  const indexes = { exposure: tables.log?.index, star: tables.stars?.index, crater: tables.craters?.index };
  const [exclude, keep] = [campaignFile.exclude, campaignFile.keep].map((typed) =>
    resolveSelectors(rowsDropped ? [] : typed, { ...content, indexes }, reading),
  );
  for (const key of ["moon_ra_arcsec", "moon_dec_arcsec"] as const) {
    const needed = content.exposures.some(({ kind }) => kind === "moon");
    if (needed && !sigma.has(key)) noteDefaultSigma(sigma, key, DEFAULT_SIGMAS[key]);
  }
  // Where the files put every exposure on one scale, that is the campaign's.
  const scales = [...new Set(content.exposures.map(({ clock }) => clock.scale))];
  const time = scales.length === 1 ? { ...settings.time, scale: scales[0] } : settings.time;
  const craterList = tables.craterListName ?? undefined;
  return { ...content, craterList, settings: { ...settings, time, blunders: { ...settings.blunders, exclude, keep } } };
}

function byPlace(a: Problem, b: Problem): number {
  return compareIds(a.source?.file ?? "", b.source?.file ?? "") || (a.source?.line ?? 0) - (b.source?.line ?? 0);
}

/** With settings that are only guessed, just those errors are sure that no setting could mend. */
function holdsWithoutSettings(settingsFile: string): (problem: Problem) => boolean {
  return ({ severity, topic, message, source }) =>
    severity === "error" &&
    source?.file !== settingsFile &&
    topic !== "flash-time" &&
    !message.includes("campaign.yaml");
}

/** As much of a campaign as could be read. With an error among `problems`, any part may be incomplete. */
export interface Survey {
  folder?: string;
  settings?: Settings;
  draft: Campaign | null;
  problems: Problem[];
}

export function surveyCampaign(path: string): Survey {
  const opening = new Reading();
  const folder = opening.attempt(() => new Folder(path));
  if (!folder) return { draft: null, problems: opening.problems };
  const reading = new Reading(folder.path);
  const campaignFile = reading.attempt(() => readCampaignFile(folder.settingsPath, reading));
  const content = campaignFile && reading.attempt(() => readFolder(folder, campaignFile, reading));
  const problems = reading.problems.sort(byPlace);
  if (campaignFile?.syntaxError) {
    const ofTables = problems.filter(holdsWithoutSettings(reading.nameOf(folder.settingsPath)));
    return { draft: null, problems: [...campaignFile.syntaxError.problems, ...ofTables] };
  }
  const inputs = reading.inputs.sort((a, b) => compareIds(a.name, b.name));
  return {
    folder: folder.path,
    settings: campaignFile?.settings,
    draft: content && { ...content, problems, inputs },
    problems,
  };
}

/** Reads a campaign's folder as far as it can be read, and lists every problem met. Bad input never throws. */
export function inspectCampaign(path: string): Inspection {
  const { draft, problems } = surveyCampaign(path);
  return {
    campaign: problems.some(({ severity }) => severity === "error") ? null : draft,
    problems: withoutRepeats(problems),
  };
}

/** Reads and checks a campaign's folder, or a zip of it. Throws one InputError that holds every error. */
export function readCampaign(path: string): Campaign {
  const { campaign, problems } = inspectCampaign(path);
  if (!campaign) throw new InputError(problems.filter(({ severity }) => severity === "error"));
  return campaign;
}
