import type { Source } from "../problems.js";
import { Lengths, measuredSpec, ownSigmasMm, SIGMA_COLUMN } from "./coordinates.js";
import { EXPOSURE_COLUMN, type ExposureLog } from "./exposures.js";
import { type IdIndex, withoutPointZero } from "./ids.js";
import { kindAt } from "./kinds.js";
import type { LengthUnits } from "./length-units.js";
import { METHOD_COLUMNS, type MethodColumns, methodColumnsAt, readMethodColumns } from "./method-columns.js";
import type { Reading } from "./reading.js";
import type { Column } from "./table/column.js";
import { readTable } from "./table/read.js";
import type { PlatePoint } from "./types.js";
import { quoted } from "../wording.js";

const KINDS = ["crater", "star", "mark", "limb"] as const;
const CRATER = KINDS.indexOf("crater");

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
  /** 0 for a row that has none. */
  sigmaMm: Float64Array | null;
  /** Has `method` if the table has that column, even where it is blank. */
  methods: MethodColumns;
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

export function noMeasurements(file: string, exposureCount: number): Measurements {
  const [exposure, crater, line] = [0, 1, 2].map(() => new Int32Array());
  return {
    file,
    plates: Array.from({ length: exposureCount }, () => ({ star: [], mark: [], limb: [], firstCrater: null })),
    craters: {
      count: 0,
      exposure,
      crater,
      line,
      xMm: new Float64Array(),
      yMm: new Float64Array(),
      sigmaMm: null,
      methods: {},
    },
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

/** For each row, what `resolve` makes of its cell. It is asked once for each different text, unless it gives -1. */
function resolved(column: Column, resolve: (row: number) => number, only?: Int32Array): Int32Array {
  const { texts, which } = column.distinct();
  const known = new Int32Array(texts.length).fill(-1);
  for (let row = 0; row < which.length; row++) {
    const text = which[row];
    if (only && only[row] !== CRATER) which[row] = -1;
    else which[row] = known[text] >= 0 ? known[text] : (known[text] = resolve(row));
  }
  return which;
}

/** The number that `index` gives the id in a cell, or a negative one. */
function lookUp(index: () => IdIndex | null, column: Column): (row: number) => number {
  return (row) => {
    const id = column.id(row);
    return id === null ? -1 : (index()?.resolve(id, column, row) ?? -1);
  };
}

/** Moves the crater rows to the front of their columns, and hands `each` the other rows and the first crater of each run. */
function gatherCraters(rows: Omit<CraterRows, "count">, kinds: Int32Array, each: (row: number) => void): CraterRows {
  const { exposure, crater, line, xMm, yMm, sigmaMm } = rows;
  const from = rows.methods.method && new Int32Array(kinds.length);
  let count = 0;
  for (let row = 0, last = -1; row < kinds.length; row++) {
    if (kinds[row] !== CRATER || exposure[row] !== last) each(row);
    if (kinds[row] !== CRATER) continue;
    last = exposure[row];
    if (last < 0 || crater[row] < 0) continue;
    exposure[count] = last;
    crater[count] = crater[row];
    line[count] = line[row];
    xMm[count] = xMm[row];
    if (sigmaMm) sigmaMm[count] = sigmaMm[row];
    if (from) from[count] = row;
    yMm[count++] = yMm[row];
  }
  const methods = from && { method: new Uint8Array(count), ...methodColumnsAt(rows.methods, from.subarray(0, count)) };
  return { ...rows, count, methods: methods ?? {} };
}

/** Reads star-plates or lunar-plates. Ids come back as their lists spell them. */
export function readMeasurements(
  path: string,
  sheet: string,
  lists: Lists,
  units: LengthUnits,
  reading: Reading,
): Measurements {
  const layout = {
    exposure: EXPOSURE_COLUMN,
    kind: { names: ["kind", "type"], required: true },
    id: { names: ["id", "object", "name", "number"], required: true },
    flash: { names: ["flash", "flash_id"], oftenBlank: true },
    x: measuredSpec("x"),
    y: measuredSpec("y"),
    sigma: SIGMA_COLUMN,
    ...METHOD_COLUMNS,
  };
  const table = readTable(path, layout, reading, { sheet });
  if (table.rowCount === 0) reading.warn("table", "there are no measurements under the header", table.headerSource);
  const [exposureIds, kindNames, ids] = [table.column("exposure"), table.column("kind"), table.column("id")];
  const flashes = table.optional("flash");
  const { log } = lists;
  // Column by column, since nearly all rows are craters and only these loops see them.
  const exposure = resolved(
    exposureIds,
    lookUp(() => log?.index ?? null, exposureIds),
  );
  const instrumentAt = (row: number): number => log?.instruments[exposure[row]] ?? units.only;
  const [xMm, yMm] = (["x", "y"] as const).map((field) =>
    new Lengths(table.candidates(field), units, instrumentAt).allMm(),
  );
  const sigmaMm = ownSigmasMm(table, units, instrumentAt);
  const kinds = resolved(kindNames, (row) => kindAt(kindNames, row, KINDS));
  const crater = resolved(ids, lookUp(lists.craters, ids), kinds);
  const methods = readMethodColumns(table, (row) => kinds[row] === CRATER);
  const starAt = lookUp(lists.stars, ids);
  const { plates } = noMeasurements(table.file, log?.exposures.length ?? 0);

  const craters = gatherCraters(
    { exposure, crater, line: table.raw.grid.allLines(), xMm, yMm, sigmaMm, methods },
    kinds,
    (row) => {
      const [kind, plate] = [KINDS[kinds[row]], plates[exposure[row]] as PlateRows | undefined];
      const star = kind === "star" ? starAt(row) : -1;
      if (!kind || !plate) return;
      if (kind === "crater") return void (plate.firstCrater ??= table.source(row));
      let id: string | null = withoutPointZero(ids.text(row));
      if (kind === "star") id = lists.stars()?.ids[star] ?? id;
      // Limb points have no identity, so they need no id.
      else if (kind === "limb") id ||= `${xMm[row]} ${yMm[row]}`;
      else id = ids.id(row) && id;
      const flash = kind === "mark" && flashes && !flashes.isBlank(row) ? withoutPointZero(flashes.text(row)) : null;
      const own = sigmaMm?.[row] ? { sigmaMm: sigmaMm[row] } : null;
      if (id) plate[kind].push({ id, xMm: xMm[row], yMm: yMm[row], ...own, flash, source: table.source(row) });
    },
  );
  table.tellOfUnread();
  const measurements = { file: table.file, plates, craters };
  if (log) refuseDuplicates(measurements, log, reading);
  return measurements;
}
