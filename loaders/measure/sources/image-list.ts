import { Reading } from "../../campaign/reading.js";
import { angleReader, DEGREE_UNITS } from "../../campaign/table/angles.js";
import type { Column } from "../../campaign/table/column.js";
import { readTable } from "../../campaign/table/read.js";
import type { Table } from "../../campaign/table/table.js";
import { CLOCK_COLUMNS } from "../../campaign/times/cells.js";
import { DURATION_COLUMN, durationAt } from "../../campaign/times/duration.js";
import { humidityReader, WEATHER_COLUMNS } from "../../campaign/weather.js";
import { quoted, some } from "../../wording.js";
import type { Problem, Source } from "../../problems.js";
import type { Weather } from "../../sky/types.js";
import { HEIGHT_RANGE_M, isNowhere, type TimeClaim } from "./claims.js";
import { listedTimes } from "./listed-times.js";
import { zoneSecondsOf } from "./typed-time.js";

/** A row of images.csv. What it leaves blank is null. */
export interface ListedPicture {
  file: string;
  source: Source;
  /** What is wrong in the row. Its picture is then not measured. */
  fault: string | null;
  time: TimeClaim | null;
  zoneS: number | null;
  exposureS: number | null;
  position: { longitudeDeg: number; latitudeDeg: number } | null;
  heightM: number | null;
  instrument: string | null;
  weather: Partial<Weather>;
}

const LAYOUT = {
  file: { names: ["file", "file_name", "image", "picture", "photo"], required: true, severalWords: true },
  ...CLOCK_COLUMNS,
  time: { ...CLOCK_COLUMNS.time, expected: false },
  exposure: DURATION_COLUMN,
  longitude: { names: ["longitude", "lon", "long"], units: DEGREE_UNITS, defaultUnit: "deg" },
  latitude: { names: ["latitude", "lat"], units: DEGREE_UNITS, defaultUnit: "deg" },
  height: {
    names: ["height", "elevation", "altitude"],
    units: { m: 1, km: 1000, ft: 0.3048 },
    defaultUnit: "m",
    range: HEIGHT_RANGE_M,
  },
  instrument: { names: ["instrument", "camera"], oftenBlank: true },
  ...WEATHER_COLUMNS,
} as const;

type ListTable = Table<keyof typeof LAYOUT>;

const filled = (column: Column | null, row: number): column is Column => column !== null && !column.isBlank(row);

function positionReader(table: ListTable): (row: number) => ListedPicture["position"] {
  const [lon, lat] = [table.optional("longitude"), table.optional("latitude")];
  const readers = lon && lat && [angleReader(lon, "longitude"), angleReader(lat, "latitude")];
  return (row) => {
    const given = [lon, lat].filter((column) => filled(column, row)).length;
    if (given === 1) table.error(row, "value", "longitude_deg and latitude_deg go together, but only one is given");
    if (given < 2 || !readers) return null;
    const [longitudeDeg, latitudeDeg] = readers.map((read) => read(row) ?? NaN);
    return isNowhere({ longitudeDeg, latitudeDeg }) ? null : { longitudeDeg, latitudeDeg };
  };
}

function weatherReader(table: ListTable): (row: number) => Partial<Weather> {
  const [temperature, humidity] = [table.optional("temperature"), table.optional("humidity")];
  const pressures = table.candidates("pressure").map((column) => table.checked(column));
  const humidityOf = humidity && humidityReader(humidity);
  return (row) => {
    const weather = {
      temperatureC: temperature?.optionalNumber(row),
      pressureHpa: pressures.find((column) => !column.isBlank(row))?.optionalNumber(row),
      humidity: humidityOf?.(row),
    };
    return Object.fromEntries(Object.entries(weather).filter(([, value]) => typeof value === "number"));
  };
}

/** One bad row costs only its own picture, so errors are handed back row by row, however many there are. */
class RowReading extends Reading {
  readonly faults = new Set<string>();

  override error(_topic: string, message: string): void {
    this.faults.add(message);
  }
}

/** Throws InputError if the table cannot be read at all, since headers that it corrects would otherwise be believed. */
export function readImageList(path: string, file: string): { rows: ListedPicture[]; problems: Problem[] } {
  const reading = new RowReading();
  const table: ListTable = readTable(path, LAYOUT, reading, { file, sheet: "images" });
  const unused = table.tellOfUnread();
  if (unused.length > 0) {
    reading.notice("column", `columns that are not used: ${some(unused.map(quoted), 10)}`, table.headerSource);
  }
  const files = table.column("file");
  const [zone, exposure, height, instrument] = (["zone", "exposure", "height", "instrument"] as const).map((field) =>
    table.optional(field),
  );
  const [timeAt, positionAt, weatherAt] = [listedTimes(table, exposure), positionReader(table), weatherReader(table)];
  // What is wrong with a column as a whole shows again in the rows that it spoils.
  reading.faults.clear();
  const rows = Array.from({ length: table.rowCount }, (_, row): ListedPicture => {
    const values = {
      time: timeAt(row),
      zoneS: filled(zone, row) ? zone.parse(row, zoneSecondsOf) : null,
      exposureS: durationAt(exposure, row),
      position: positionAt(row),
      heightM: height?.optionalNumber(row) ?? null,
      instrument: filled(instrument, row) ? instrument.id(row) : null,
      weather: weatherAt(row),
    };
    const fault = [...reading.faults].join("; ") || null;
    reading.faults.clear();
    return { file: files.text(row), source: table.source(row), fault, ...values };
  });
  return { rows, problems: reading.problems };
}
