import type { Source } from "../problems.js";
import { coordinateColumns, coordinateSpec } from "./coordinates.js";
import { EXPOSURE_COLUMN, type ExposureLog } from "./exposures.js";
import { type IdIndex, withoutPointZero } from "./ids.js";
import { kindAt } from "./kinds.js";
import type { Reading } from "./reading.js";
import { readTable } from "./table/read.js";
import type { PlatePoint } from "./types.js";
import { quoted } from "./wording.js";

const KINDS = ["crater", "star", "mark", "limb"] as const;

export type MeasuredPoint = PlatePoint & { flash: string | null; source: Source };

/** One exposure's rows in one of the two tables of measurements. */
export interface PlateRows {
  star: MeasuredPoint[];
  mark: MeasuredPoint[];
  limb: MeasuredPoint[];
  firstCrater: Source | null;
}

/** The crater measurements of a whole table, in columns. `crater` numbers them as their list does. */
export interface CraterRows {
  count: number;
  exposure: Int32Array;
  crater: Int32Array;
  line: Int32Array;
  xMm: Float64Array;
  yMm: Float64Array;
}

export interface Measurements {
  file: string;
  /** For each exposure. */
  plates: PlateRows[];
  craters: CraterRows;
}

/** Lists are read only once a row needs them. One that is null could not be read, which has been said already. */
export interface Lists {
  log: ExposureLog | null;
  stars: () => IdIndex | null;
  craters: () => IdIndex | null;
}

export function noMeasurements(file: string, exposureCount: number, room = 0): Measurements {
  const [exposure, crater, line] = [0, 1, 2].map(() => new Int32Array(room));
  return {
    file,
    plates: Array.from({ length: exposureCount }, () => ({ star: [], mark: [], limb: [], firstCrater: null })),
    craters: { count: 0, exposure, crater, line, xMm: new Float64Array(room), yMm: new Float64Array(room) },
  };
}

function refuseDuplicates({ plates }: Measurements, log: ExposureLog, reading: Reading): void {
  plates.forEach((plate, at) => {
    for (const kind of ["star", "mark", "limb"] as const) {
      const seen = new Map<string, Source>();
      for (const { id, flash, source } of plate[kind]) {
        const key = flash === null ? id : `${id}\n${flash}`;
        const earlier = seen.get(key);
        if (!earlier) seen.set(key, source);
        else {
          const what = `${kind} ${quoted(id)}${flash === null ? "" : ` at flash ${quoted(flash)}`}`;
          const message = `duplicate ${what} on exposure ${quoted(log.exposures[at].id)}: it is also on line ${earlier.line}`;
          reading.error("duplicate", message, source);
        }
      }
    }
  });
}

/** Reads star-plates or lunar-plates. Ids come back as their lists spell them. */
export function readMeasurements(
  path: string,
  sheet: string,
  lists: Lists,
  pixelMm: number | null,
  reading: Reading,
): Measurements {
  const layout = {
    exposure: EXPOSURE_COLUMN,
    kind: { names: ["kind", "type"], required: true },
    id: { names: ["id", "object", "name"], required: true },
    flash: { names: ["flash", "flash_id"], oftenBlank: true },
    x: coordinateSpec("x", pixelMm, true),
    y: coordinateSpec("y", pixelMm, true),
  };
  const table = readTable(path, layout, reading, { sheet });
  const [exposureIds, kinds, ids] = [table.column("exposure"), table.column("kind"), table.column("id")];
  const flashes = table.optional("flash");
  const [xOf, yOf] = [coordinateColumns(table, "x"), coordinateColumns(table, "y")];
  const { log } = lists;
  const measurements = noMeasurements(table.file, log?.exposures.length ?? 0, table.rowCount);
  const { plates, craters } = measurements;
  let lastExposure = "";
  let at = -1;

  for (let row = 0; row < table.rowCount; row++) {
    if (!lastExposure || exposureIds.text(row) !== lastExposure) {
      lastExposure = exposureIds.id(row) ?? "";
      at = lastExposure && log ? log.index.resolve(lastExposure, exposureIds, row) : -1;
    }
    const kind = kindAt(kinds, row, KINDS);
    // Limb points have no identity, so they need no id.
    const id = kind === "limb" && !ids.text(row) ? "" : ids.id(row);
    const xMm = xOf(row)?.number(row) ?? NaN;
    const yMm = yOf(row)?.number(row) ?? NaN;
    if (kind === null || id === null) continue;
    if (kind === "crater") {
      const crater = lists.craters()?.resolve(id, ids, row) ?? -1;
      if (at >= 0) plates[at].firstCrater ??= table.source(row);
      if (at < 0 || crater < 0) continue;
      const next = craters.count++;
      craters.exposure[next] = at;
      craters.crater[next] = crater;
      craters.line[next] = table.raw.grid.line(row);
      craters.xMm[next] = xMm;
      craters.yMm[next] = yMm;
    } else {
      const stars = kind === "star" ? lists.stars() : null;
      const listed = stars?.ids[stars.resolve(id, ids, row)];
      const flash = kind === "mark" && flashes && !flashes.isBlank(row) ? withoutPointZero(flashes.text(row)) : null;
      const name = listed ?? (withoutPointZero(id) || `${xMm} ${yMm}`);
      plates[at]?.[kind].push({ id: name, xMm, yMm, flash, source: table.source(row) });
    }
  }
  if (log) refuseDuplicates(measurements, log, reading);
  return measurements;
}
