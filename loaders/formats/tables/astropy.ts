// What astropy keeps of its own classes when it writes a table: a YAML text, in ECSV's header or in FITS comments.
import { SECONDS_PER_DAY } from "../../maths/units.js";
import { inputError } from "../../problems.js";
import { yamlData } from "../yaml.js";
import { keyOf } from "./layout.js";
import type { Heading, RawTable, TimeCount } from "./raw-table.js";

type Data = Partial<Record<string, unknown>>;

const SERIALISED = "__serialized_columns__";
const JULIAN_DATES: TimeCount = { originMjd: -2400000.5, unitS: SECONDS_PER_DAY, leaps: "squeezed" };
/** Formats that count seconds have a scale of their own, whatever that of the Time. */
const TIME_FORMATS = new Map<unknown, Pick<Heading, "timeCount" | "timeScale">>([
  ["jd", { timeCount: JULIAN_DATES }],
  ["mjd", { timeCount: { ...JULIAN_DATES, originMjd: 0 } }],
  ["jyear", { timeCount: { originMjd: 51544.5 - 2000 * 365.25, unitS: 365.25 * SECONDS_PER_DAY } }],
  ["unix", { timeCount: { originMjd: 40587, unitS: 1, leaps: "squeezed" }, timeScale: "UTC" }],
  ["unix_tai", { timeCount: { originMjd: 40587, unitS: 1 }, timeScale: "TAI" }],
  ["gps", { timeCount: { originMjd: 44244, unitS: 1 }, timeScale: "GPS" }],
  ["cxcsec", { timeCount: { originMjd: 50814, unitS: 1 }, timeScale: "TT" }],
]);

/** A mapping, whether written as one or as an ordered list of pairs. */
function dataOf(value: unknown): Data {
  if (value instanceof Map) return Object.fromEntries(value);
  const parts = Array.isArray(value) ? value : [value];
  return Object.fromEntries(parts.flatMap((part) => (part && typeof part === "object" ? Object.entries(part) : [])));
}

const textOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

/** A single Time, as `J2016` or `B1950`. */
function yearOf(value: unknown): string | undefined {
  const { jd1, jd2 } = dataOf(value);
  const julian = 2000 + (Number(jd1) - 2451545 + Number(jd2)) / 365.25;
  if (Math.abs(julian - 1949.9998) < 1e-3) return "B1950";
  return Number.isFinite(julian) ? `J${Number(julian.toFixed(8))}` : undefined;
}

/** The column that holds an attribute. One with gaps wraps it once more. */
function columnOf({ headings }: RawTable, attribute: unknown): number {
  const { name, value, data } = dataOf(attribute);
  const inner = dataOf(value ?? data);
  const named = name ?? inner.name ?? dataOf(inner.data).name;
  return headings.findIndex((heading) => heading.name === named);
}

/** Takes the second of two columns into the first, cell by cell. */
function merge({ grid, headings }: RawTable, into: number, from: number, join: (a: string, b: string) => string): void {
  for (let row = 0; row < grid.rowCount; row++)
    grid.replace(row, into, join(grid.cell(row, into), grid.cell(row, from)));
  headings[from] = { name: "" };
}

function declareTime(table: RawTable, time: Data, isSpan: boolean): void {
  const [first, second] = [columnOf(table, time.jd1), columnOf(table, time.jd2)];
  const inHalves = first >= 0 && second >= 0;
  const heading = table.headings[inHalves ? first : columnOf(table, time.value)] as Heading | undefined;
  if (!heading) return;
  if (inHalves) {
    merge(table, first, second, (a, b) => a && b && (isSpan ? String(Number(a) + Number(b)) : `${a} ${b}`));
    heading.name = heading.name.replace(/\.jd1$/, "");
  }
  const format = inHalves ? "jd" : time.format;
  if (isSpan) heading.unit = format === "jd" ? "d" : format === "sec" ? "s" : heading.unit;
  else
    Object.assign(
      heading,
      { timeScale: textOf(time.scale), ucd: heading.ucd ?? "time.epoch" },
      TIME_FORMATS.get(format),
    );
}

function declareCoordinates(table: RawTable, coordinates: Data): void {
  const system = {
    system: textOf(coordinates.frame),
    equinox: yearOf(coordinates.equinox),
    epoch: yearOf(coordinates.obstime),
  };
  for (const part of ["ra", "dec"]) Object.assign(table.headings[columnOf(table, coordinates[part])] ?? {}, system);
  Object.assign(table.headings[columnOf(table, coordinates.pm_ra)] ?? {}, { description: "without cos(dec)" });
}

function declare(table: RawTable, object: Data, depth = 0): void {
  const [data, mask] = [columnOf(table, object.data), columnOf(table, object.mask)];
  if (data >= 0 && mask >= 0) merge(table, data, mask, (cell, masked) => (/^t/i.test(masked) ? "" : cell));
  for (const inner of depth < 3 ? Object.values(object) : []) declare(table, dataOf(inner), depth + 1);
  const kind = textOf(object.__class__)?.split(".").at(-1);
  if (kind === "Time" || kind === "TimeDelta") declareTime(table, object, kind === "TimeDelta");
  else if (kind === "SkyCoord") declareCoordinates(table, object);
}

/** Takes the table's own parameters, and the frame, epoch, time scale and gaps of its columns, from the text's `meta`. */
export function declareAstropyMeta(table: RawTable, yaml: string, file: string): void {
  const start = yaml.search(/^meta:/m);
  if (start < 0) return;
  // The Gaia archive's list of columns is not valid YAML.
  const whole = yamlData(yaml.slice(start)) ?? yamlData(yaml);
  if (!whole && /__serialized_columns__|[{ ](?:timesys|epoch|equinox):/i.test(yaml.slice(start))) {
    throw inputError("file", "the header that says what its times and coordinates mean is damaged", { file });
  }
  const { [SERIALISED]: objects, keywords, ...meta } = dataOf(dataOf(whole).meta);
  for (const [name, value] of Object.entries({ ...dataOf(keywords), ...meta })) {
    const text = textOf(value) ?? yearOf(value) ?? textOf(dataOf(value).value);
    if (text) (table.parameters ??= new Map()).set(keyOf(name), text);
  }
  for (const object of Object.values(dataOf(objects))) declare(table, dataOf(object));
}
