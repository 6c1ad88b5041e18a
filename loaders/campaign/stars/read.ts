import type { Problem, Source } from "../../problems.js";
import { IdIndex } from "../ids.js";
import { Reading } from "../reading.js";
import { angleReader } from "../table/angles.js";
import type { Column } from "../table/column.js";
import { readTable } from "../table/read.js";
import type { InputFile, Star } from "../types.js";
import { quoted } from "../../wording.js";
import { isTyped } from "../../formats/tables/raw-table.js";
import { epochReader, statedEpoch } from "./epoch.js";
import { POSITION_PAIRS, STAR_LAYOUT, type StarTable } from "./layout.js";
import { motionReader } from "./motion.js";
import { starNames } from "./names.js";
import { frameOf, missionOf, type StarSettings } from "./system.js";

export const DEFAULT_STAR_SIGMA_MAS = 20;

export interface StarList {
  /** Numbered as in `index`. `star` is null for a row without a position. */
  entries: { id: string; star: Star | null; source: Source }[];
  index: IdIndex;
  /** Whether any star's error is the default one. */
  defaultSigma: boolean;
}

/** Where a list has one position twice, the decimal one has more digits than the sexagesimal one. */
function finest(columns: readonly Column[]): Column | undefined {
  return columns.find(({ unit }) => unit !== "hms" && unit !== "dms") ?? columns[0];
}

function positionColumns(table: StarTable): [ra: Column, dec: Column] {
  const pairs = POSITION_PAIRS.flatMap((pair) => {
    const ra = finest(table.candidates("ra").filter(({ name }) => name === pair.ra));
    const dec = finest(table.candidates("dec").filter(({ name }) => pair.dec.includes(name)));
    return ra && dec ? [{ ra, dec }] : [];
  });
  // Tycho-2 observed each star at its own two epochs, which no single one can stand for.
  const datable = pairs.filter(({ ra }) => !(ra.name === "RA_ICRS" && table.extra("tyc1") && !statedEpoch(table, ra)));
  const dated = table.candidates("epoch").some(({ heading }) => /epoch/i.test(heading.name))
    ? undefined
    : datable.find(({ ra }) => statedEpoch(table, ra) !== undefined);
  const chosen = dated ?? datable[0];
  if (chosen) return [table.checked(chosen.ra), table.checked(chosen.dec)];
  if (pairs.length > 0) {
    throw table.headerError(
      "Tycho-2's observed positions have no common epoch; download RAmdeg and DEmdeg, which are for 2000.0",
    );
  }
  const [ra, dec] = [table.column("ra"), table.column("dec")].map(({ heading }) => quoted(heading.name));
  throw table.headerError(`${ra} and ${dec} may be for different epochs or frames; give a matching pair`);
}

export function starList(path: string, settings: StarSettings, reading: Reading): StarList {
  const table = readTable(path, STAR_LAYOUT, reading, { sheet: "stars" });
  const names = starNames(table);
  const [ra, dec] = positionColumns(table);
  const frame = frameOf(table, ra, settings);
  const raOf = angleReader(
    ra,
    "right-ascension",
    ra.heading.unit || missionOf(table) === "Gaia" ? null : settings.raUnit,
  );
  const decOf = angleReader(dec, "latitude");
  const epochOf = epochReader(table, ra, frame, settings);
  const motionOf = motionReader(table, frame);
  const [parallax, mag, sigma] = [table.optional("parallax"), table.optional("mag"), table.withUnit("sigma").at(0)];
  // A SkyCoord has a distance in place of a parallax.
  const distance = parallax ? undefined : table.candidates("distance").find(({ unit }) => unit);
  const list: StarList = { entries: [], index: new IdIndex("star", table.file, names.aliasesOf), defaultSigma: false };
  const downloaded = !isTyped(table.raw);

  for (let row = 0; row < table.rowCount; row++) {
    const id = names.idOf(row);
    if (id === null) continue;
    // An archive lists a star once for each searched field that holds it.
    const earlier = downloaded ? list.index.rowOf(id) : undefined;
    if (earlier !== undefined && [ra, dec].every((column) => column.text(earlier) === column.text(row))) continue;
    if (!list.index.add(id, names.column, row)) continue;
    let star: Star | null = null;
    if (!ra.isBlank(row) || !dec.isBlank(row)) {
      const [raDeg, decDeg] = [raOf(row) ?? NaN, decOf(row) ?? NaN];
      const sigmaMas = sigma?.optionalNumber(row) ?? settings.sigmaMas;
      list.defaultSigma ||= sigmaMas === null;
      star = {
        id,
        frame,
        epochYear: epochOf(row),
        raDeg,
        decDeg,
        properMotion: motionOf(row, decDeg),
        parallaxMas: Math.max(0, parallax?.optionalNumber(row) ?? 1000 / (distance?.optionalNumber(row) || Infinity)),
        sigmaMas: sigmaMas ?? DEFAULT_STAR_SIGMA_MAS,
        mag: mag?.optionalNumber(row) ?? null,
      };
    }
    list.entries.push({ id, star, source: table.source(row) });
  }
  // An archive sends its errors whether or not they are asked for, so they are no sign of what the user meant.
  const fromArchive =
    missionOf(table) !== null ||
    ["vizier", "simbad"].includes(table.raw.format) ||
    /vizier|simbad/i.test(table.raw.preamble);
  table.tellOfUnread(fromArchive ? "notice" : "warn");
  return list;
}

export interface StarFile {
  /** In the file's order, without rows that have no position. */
  stars: Star[];
  problems: Problem[];
  inputs: InputFile[];
}

/** A list of stars in any form that a campaign takes. `settings` apply where the file is silent. Throws InputError. */
export function readStarList(path: string, settings: Partial<StarSettings> = {}): StarFile {
  const reading = new Reading();
  const given = { frame: null, epochYear: null, sigmaMas: null, raUnit: null, ...settings };
  const { entries } = reading.strictly(() => starList(path, given, reading));
  return { stars: entries.flatMap(({ star }) => star ?? []), problems: reading.problems, inputs: reading.inputs };
}
