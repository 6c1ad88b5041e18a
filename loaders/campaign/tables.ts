import { basename } from "node:path";
import { inputError } from "../problems.js";
import { GAZETTEER_NAME } from "./basis.js";
import { type CraterList, craterList, gazetteerList } from "./craters.js";
import { type ExposureLog, readExposures } from "./exposures.js";
import { type FlashLog, readFlashes } from "./flashes.js";
import { type Folder, type TableName, usualFileName } from "./folder.js";
import type { LengthUnits } from "./length-units.js";
import { type Lists, type Measurements, noMeasurements, readMeasurements } from "./plates.js";
import type { Reading } from "./reading.js";
import type { CampaignFile } from "./settings/read.js";
import { type StarList, starList } from "./stars/read.js";
import { quoted } from "../wording.js";

/** A campaign's tables, each read on its own. Null stands for one that failed, or a list that nothing needs. */
export interface CampaignTables {
  log: ExposureLog | null;
  starPlates: Measurements | null;
  lunarPlates: Measurements | null;
  flashes: FlashLog | null;
  stars: StarList | null;
  craters: CraterList | null;
  craterListName: string | null;
}

export function readTables(
  folder: Folder,
  campaignFile: CampaignFile,
  units: LengthUnits,
  reading: Reading,
): CampaignTables {
  const table = <Result>(name: TableName, read: (path: string) => Result, absent: () => Result): Result | null =>
    reading.attempt(() => {
      const named = campaignFile.files.get(name);
      if (named === null) return null;
      const path = named ?? folder.find(name);
      return path ? read(path) : absent();
    });
  const missing = (name: TableName, because: string): never => {
    throw folder.missing(name, because);
  };

  const log = table(
    "exposures",
    (path) => readExposures(path, campaignFile, units, reading),
    () => missing("exposures", "every campaign needs it"),
  );
  const exposures = log?.exposures ?? [];

  const filled = <List extends StarList | CraterList>(list: List, path: string): List => {
    if (list.index.ids.length > 0) return list;
    throw inputError("table", "the list has no rows that can be used", { file: reading.nameOf(path) });
  };
  let stars: StarList | null | undefined;
  let craters: CraterList | null | undefined;
  let craterListName: string | null = null;
  const readStars = (): StarList | null =>
    table(
      "stars",
      (path) => filled(starList(path, campaignFile.stars, reading), path),
      () => missing("stars", "stars are measured"),
    );
  const readCraters = (): CraterList | null =>
    table(
      "craters",
      (path) => {
        craterListName = basename(path);
        return filled(craterList(path, reading), path);
      },
      () => {
        const near = folder.nearMiss("craters");
        const message = `there is no craters.csv, so craters are looked up in the shipped gazetteer${near ? `; ${quoted(near)} is not read` : ""}`;
        reading[near ? "warn" : "notice"]("gazetteer", message);
        craterListName = GAZETTEER_NAME;
        return gazetteerList(reading);
      },
    );
  const lists: Lists = {
    log,
    stars: () => (stars === undefined ? (stars = readStars()) : stars)?.index ?? null,
    craters: () => (craters === undefined ? (craters = readCraters()) : craters)?.index ?? null,
  };

  const measurements = (name: TableName, user: { id: string } | undefined): Measurements | null =>
    table(
      name,
      (path) => readMeasurements(path, name, lists, units, reading),
      () =>
        user
          ? missing(name, `exposure ${quoted(user.id)} needs it`)
          : noMeasurements(usualFileName(name), exposures.length),
    );
  const starPlates = measurements(
    "star_plates",
    exposures.find(({ kind }) => kind === "moon" || kind === "calibration"),
  );
  const lunarPlates = measurements(
    "lunar_plates",
    exposures.find(({ kind, calibration }) => kind === "photograph" || calibration),
  );

  const flashed = lunarPlates?.plates.some(
    ({ mark }, at) => exposures[at].kind === "moon" && mark.some(({ flash }) => flash),
  );
  const flashes = table(
    "flashes",
    (path): FlashLog | null => readFlashes(path, log, campaignFile.clock, reading),
    () => (flashed ? missing("flashes", `marks in ${lunarPlates?.file} belong to flashes`) : null),
  );
  // Where measurements could not be read, the lists are still worth checking.
  if (!starPlates || !lunarPlates) {
    const present = (name: TableName): unknown =>
      campaignFile.files.get(name) ?? reading.attempt(() => folder.find(name));
    if (stars === undefined && present("stars")) lists.stars();
    if (craters === undefined && present("craters")) lists.craters();
  }
  return { log, starPlates, lunarPlates, flashes, stars: stars ?? null, craters: craters ?? null, craterListName };
}
