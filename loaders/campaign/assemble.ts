import { checkFlashes, checkMarks, checkPlates } from "./consistency.js";
import { withoutRows } from "./crater-errors.js";
import { craterPointsOf } from "./crater-points.js";
import type { CraterList } from "./craters.js";
import { byId, compareIds } from "./ids.js";
import type { MeasuredPoint, Measurements, PlateRows } from "./plates.js";
import type { Reading } from "./reading.js";
import { measuredStars } from "./stars/measured.js";
import type { CampaignTables } from "./tables.js";
import type { Campaign, Crater, CraterPoints, Exposure, Plate, PlatePoint } from "./types.js";

/** The campaign's craters by id, and the place among them of each crater of the list. */
function chooseCraters(list: CraterList | null, tables: readonly Measurements[]): [Crater[], Int32Array] {
  const all = list?.craters ?? [];
  const wanted = new Uint8Array(all.length).fill(list?.isGazetteer ? 0 : 1);
  for (const { craters } of list?.isGazetteer ? tables : []) {
    for (let row = 0; row < craters.count; row++) wanted[craters.crater[row]] = 1;
  }
  const items = [...all.keys()].filter((item) => wanted[item]).sort((a, b) => byId(all[a], all[b]));
  const placeOf = new Int32Array(all.length);
  items.forEach((item, place) => (placeOf[item] = place));
  return [items.map((item) => all[item]), placeOf];
}

function plateOf(rows: PlateRows, craters: CraterPoints): Plate {
  const point = ({ id, xMm, yMm, sigmaMm }: MeasuredPoint): PlatePoint =>
    sigmaMm === undefined ? { id, xMm, yMm } : { id, xMm, yMm, sigmaMm };
  return {
    stars: rows.star.map(point).sort(byId),
    marks: rows.mark
      .map((mark) => ({ ...point(mark), flash: mark.flash }))
      .sort((a, b) => byId(a, b) || compareIds(a.flash ?? "", b.flash ?? "")),
    limb: rows.limb.map(point).sort(byId),
    craters,
  };
}

/** Checks the tables against each other and joins them. Null where the exposures or measurements could not be read. */
export function assemble(
  tables: CampaignTables,
  reading: Reading,
): Pick<Campaign, "exposures" | "stars" | "craters" | "craterRows"> | null {
  const { log, starPlates, lunarPlates, flashes } = tables;
  if (!log) return null;
  const both = [starPlates, lunarPlates].filter((table) => table !== null);
  const [craters, placeOf] = chooseCraters(tables.craters, both);
  const [onStar, onLunar] = both.map((table) =>
    reading.attempt(() => craterPointsOf(table, placeOf, craters, log, reading)),
  );
  const starIds = new Set(both.flatMap(({ plates }) => plates.flatMap(({ star }) => star.map(({ id }) => id))));
  const stars = tables.stars ? measuredStars(tables.stars, starIds, reading) : new Map();
  for (const table of both) checkMarks(log, table, reading);
  if (lunarPlates && flashes) reading.attempt(() => checkFlashes(log, lunarPlates, flashes, reading));
  if (!starPlates || !lunarPlates || !onStar || !onLunar) return null;
  checkPlates(log, starPlates, lunarPlates, reading);

  const exposures = log.exposures.flatMap(({ kind, time, ...logged }, at): Exposure[] => {
    if (!kind || !time) return [];
    const own = [...(flashes?.flashes[at] ?? [])].flatMap(([id, { clock }]) => (clock ? [{ id, clock }] : []));
    const [starPlate, lunarPlate] = [
      plateOf(starPlates.plates[at], onStar[at]),
      plateOf(lunarPlates.plates[at], onLunar[at]),
    ];
    return [
      { ...logged, kind, timeAsTyped: time.typed, clock: time.instant, starPlate, lunarPlate, flashes: own.sort(byId) },
    ];
  });
  return { exposures: exposures.sort(byId), stars, ...withoutRows(craters) };
}
