// `measure --add`
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { basisOf, basisStatement, isFromCentreOfMass } from "../campaign/basis.js";
import type { Campaign } from "../campaign/types.js";
import { SETTINGS_FILE, unzipped } from "../campaign/zipped.js";
import { additionOf, recordAddition, trialAddition } from "../measure/add/addition.js";
import { adviceOn } from "../measure/add/advice.js";
import { Base } from "../measure/add/base.js";
import { existingIn } from "../measure/add/equipment.js";
import { reconciled } from "../measure/add/features.js";
import { mergedFiles } from "../measure/add/merge.js";
import { proved } from "../measure/add/proof.js";
import { type Inheritance, measurePictures, type MeasuringOptions } from "../measure/measure.js";
import { RECORD_NAME } from "../measure/record.js";
import {
  recordedStars,
  recordedTerrain,
  selectionOf,
  TERRAIN_PATHS_NAME,
  terrainPathsFile,
} from "../measure/recorded.js";
import type { Run } from "../measure/run.js";
import { Shelf } from "../measure/shelf.js";
import { type Measurement, summaryOf } from "../measure/summary.js";
import { sha256OfFile } from "../formats/write/content.js";
import { inputError, type Problem } from "../problems.js";
import { readMeasuredRecord } from "./measured.js";
import { amendOutput } from "./replace-output.js";

function baseIn(folder: string): Base {
  if (!existsSync(folder) || !readdirSync(folder).some((name) => SETTINGS_FILE.test(name)))
    throw inputError("add", "there is no campaign here to add to. Leave out --add to start one.", { file: folder });
  const { record, problems } = readMeasuredRecord(folder);
  if (problems.length === 0) return new Base(folder, record);
  const message =
    "this is not as selenet measure wrote it, so the pictures that the campaign has are not known. Restore it, or delete it.";
  throw inputError("add", message, { file: join(folder, RECORD_NAME) });
}

/** The options of the campaign's latest run, where none are given. */
function inheritFrom(base: Base, paths: readonly string[], given: MeasuringOptions): [MeasuringOptions, Inheritance] {
  const { record, folder, campaign } = base;
  const last = record.additions?.at(-1) ?? record.options;
  const terrain = given.terrain === undefined ? last.terrain : undefined;
  const known = new Set(record.pictures.map(({ sha256 }) => sha256));
  return [
    {
      ...given,
      match: given.match ?? last.match,
      terrain: terrain ? recordedTerrain(folder.path, terrain, paths) : given.terrain,
    },
    {
      isWanted: (sha256) => !known.has(sha256),
      selection: selectionOf(record, last),
      stars: recordedStars(folder.path, last),
      terrain: terrain?.sha256,
      existing: existingIn(base),
      reconcile: (selection, problems) => reconciled(base, selection, problems),
      admit({ simulated }) {
        if (!simulated || campaign.settings.simulated) return;
        throw inputError(
          "add",
          'the new pictures are simulated, and the campaign is not. Keep them apart, or give it "simulated: true".',
        );
      },
    },
  ];
}

function write(base: Base, run: Run, kind: string): Campaign {
  const addition = additionOf(base, run);
  const files = mergedFiles(base, addition);
  const after = proved(base, addition, files);
  recordAddition(base, run, files);
  if (run.terrain) files.add(TERRAIN_PATHS_NAME, terrainPathsFile(base.folder.path, run.terrain));
  const ours = [RECORD_NAME, TERRAIN_PATHS_NAME].filter((name) => existsSync(join(base.folder.path, name)));
  const read = [
    ...base.reading.inputs,
    ...ours.map((name) => ({ name, sha256: sha256OfFile(join(base.folder.path, name)) })),
  ];
  amendOutput(base.folder.path, files, { kind, read, key: base.reading.nameOf(base.folder.settingsPath) });
  return after;
}

function measurementOf(campaign: Campaign, run: Run, advice: Problem[]): Measurement {
  const basis = basisOf(
    campaign,
    campaign.exposures.some(({ kind }) => kind === "moon"),
  );
  return {
    pictures: run.entries.map(summaryOf),
    absolute: isFromCentreOfMass(basis),
    basis: basisStatement(basis),
    problems: [...run.problems, ...advice],
  };
}

/** Measures the pictures that the campaign in `folder` lacks, and adds them to it. `kind` is that of its output record. */
export async function addPictures(
  paths: readonly string[],
  folder: string,
  given: MeasuringOptions,
  kind: string,
): Promise<Measurement> {
  const before = baseIn(folder);
  const trial = trialAddition(before);
  proved(before, trial, mergedFiles(before, trial));
  const [pictures, shelf] = [paths.map(unzipped), new Shelf()];
  const [options, inherited] = inheritFrom(before, pictures, given);
  try {
    const run = await measurePictures(pictures, options, shelf, inherited);
    if (run.entries.length === 0) return measurementOf(before.campaign, run, []);
    // Measuring takes a while, and edits that were saved meanwhile are kept too.
    const base = baseIn(folder);
    if (base.record.pictures.length !== before.record.pictures.length)
      throw inputError("add", "another selenet added to the campaign meanwhile. Run this again.", { file: folder });
    const advice = adviceOn(base, run);
    return measurementOf(write(base, run, kind), run, advice);
  } finally {
    shelf.close();
  }
}
