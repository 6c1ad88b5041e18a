import { join } from "node:path";
import { packageVersion } from "../../reference/paths.js";
import { sha256Of } from "../../reference/read-file.js";
import { type Files, optionsRecord, pictureRecord, starFileName } from "../campaign/files.js";
import { titleOf } from "../campaign/settings.js";
import { craterRows, exposureRows, isStarTied, plateRows } from "../campaign/tables.js";
import { cratersOnTerrain } from "../gazetteer.js";
import { freeId } from "../lists/selection.js";
import { runsOf, selectionOf } from "../recorded.js";
import { type Run, terrainNames } from "../run.js";
import type { Base } from "./base.js";
import type { Addition } from "./merge.js";
import { newStars, unusedName } from "./stars.js";

const MADE_UP_TITLE = /^Craters on (?:a photograph|\d+ photographs) of the Moon, [\d-]+(?: to [\d-]+)?$/;

export function additionOf(base: Base, run: Run): Addition {
  const [{ settings, exposures, craters }, { entries }] = [base.campaign, run];
  const { stars, ids: starIds } = newStars(base, run);
  const rowsOf = (tied: boolean): Addition["star_plates"] =>
    entries
      .filter((entry) => isStarTied(entry) === tied)
      .flatMap(plateRows)
      .map((row) => (row.kind === "star" ? { ...row, id: starIds.get(String(row.id)) } : row));
  const held = new Set(craters.map(({ id }) => id));
  // The user may have reworded the names of what was used before.
  const runs = base.record.pictures.length > 0 && settings.measuredWith ? runsOf(base.record) : [];
  const used = runs.flatMap((options) => [
    ...selectionOf(base.record, options).names,
    ...terrainNames({ terrain: null, match: "terrain" }).filter(() => !options.terrain),
    options.terrain?.name,
  ]);
  const unused = (names: readonly string[]): string[] => names.filter((name) => !used.includes(name));
  const mjds = [...exposures.map(({ clock }) => clock.mjd), ...entries.map(({ measured }) => measured.timing.utc.mjd)];
  return {
    exposures: exposureRows(entries),
    star_plates: rowsOf(true),
    lunar_plates: rowsOf(false),
    craters: craterRows(
      run.craters.filter(({ id }) => !held.has(id)),
      run,
    ),
    areGazetteers: run.selection.own.length === 0,
    stars,
    sites: new Map(
      entries
        .filter(({ site }) => !base.sites.has(site))
        .map(({ site, source }) => [site, source.site] as const)
        .reverse(),
    ),
    instruments: [...new Set(entries.map(({ instrument }) => instrument))].filter(
      (name) => !base.instruments.includes(name),
    ),
    measuredWith: { craters: unused(run.selection.names), terrain: unused(terrainNames(run)) },
    title: MADE_UP_TITLE.test(settings.title) ? titleOf(mjds) : null,
  };
}

/** One made-up picture. If that can be added, the campaign's form will not refuse the real ones after they are measured. */
export function trialAddition(base: Base): Addition {
  const { exposures, craters } = base.campaign;
  const taken = [...[...exposures, ...craters].map(({ id }) => id), ...base.sites.keys(), ...base.instruments];
  const name = freeId("trial", "a", (id) => taken.includes(id));
  // These throw for a table that cannot be added to.
  for (const table of ["star_plates", "lunar_plates"] as const) base.table(table);
  const [crater] = craterRows([{ ...cratersOnTerrain()[0], id: name, name }]);
  return {
    exposures: [
      {
        exposure: name,
        kind: "photograph",
        time: "2020-01-10T20:00:00.500Z",
        site: name,
        instrument: name,
        image: name,
        centre_x_px: 999.5,
        centre_y_px: 999.5,
      },
    ],
    star_plates: [],
    lunar_plates: [
      {
        exposure: name,
        kind: "crater",
        id: name,
        x_px: 123.456,
        y_px: 234.567,
        sigma_px: 0.123,
        measured_by: "terrain",
      },
    ],
    craters: [crater],
    areGazetteers: false,
    stars: [],
    sites: new Map([[name, { longitudeDeg: 1, latitudeDeg: 1, heightM: 1 }]]),
    instruments: [name],
    measuredWith: { craters: [name], terrain: [name] },
    title: null,
  };
}

/** Adds to `files` the views, the user's star list, and the record with this run in it. */
export function recordAddition(base: Base, run: Run, files: Files): void {
  const [{ record }, { starList }] = [base, run];
  let stars: string | null = null;
  if (starList) {
    const sha256 = sha256Of(starList.bytes);
    const kept = runsOf(record).find(
      ({ stars: name }) => name && (record.files[name] === sha256 || join(base.folder.path, name) === starList.path),
    );
    stars =
      kept?.stars ??
      files.add(
        unusedName(base, files, (n) => `night-${n}-${starFileName(starList.path)}`),
        starList.bytes,
      );
  }
  const lists = [...(record.lists ?? [])];
  const additions = [...(record.additions ?? []), { ...optionsRecord(run, stars, lists), version: packageVersion() }];
  const pictures = run.entries.map((entry) => ({ ...pictureRecord(entry, files), addition: additions.length - 1 }));
  files.addRecord({
    ...record,
    additions,
    ...(lists.length > 0 && { lists }),
    pictures: [...record.pictures, ...pictures],
  });
}
