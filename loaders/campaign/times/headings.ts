import { keyOf } from "../../formats/tables/layout.js";
import type { Heading, TimeCount } from "../../formats/tables/raw-table.js";

/** What a column says of the times in it. */
export interface TimeRole {
  form?: "time" | "date" | "JD" | "MJD";
  /** Which moment of the exposure. `obs` is FITS's word, which by custom means the start. */
  edge?: "mid" | "start" | "obs" | "end";
  /** In capitals. */
  scale?: string;
  local?: boolean;
  /** Not the reading of a clock at the site, and so not read. */
  foreign?: "sidereal" | "barycentric";
  count?: TimeCount;
}

const MOST_WORDS = 5;
const SCALES = "utc ut ut0 ut1 ut2 gmt tai tt tdt tdb tcg tcb gps gpst".split(" ");
const daysFromJd = (jd: number): TimeRole => ({ form: "JD", count: { originMjd: jd - 2400000.5, unitS: 86400 } });

/** A heading is any few of these run together, as in `DATE-OBS`, `ut_start` or `Time (GPS)`. */
const WORDS: readonly [words: string, role: TimeRole][] = [
  ["time datetime dateandtime timestamp время", { form: "time" }],
  ["date дата", { form: "date" }],
  ["jd juliandate julianday", { form: "JD" }],
  ["mjd modifiedjuliandate", { form: "MJD" }],
  ["rjd reducedjd jd2400000", daysFromJd(2400000)],
  ["jd24000005", daysFromJd(2400000.5)],
  ["jd2440000", daysFromJd(2440000)],
  ["jd2450000", daysFromJd(2450000)],
  ["unix posix", { form: "time", scale: "UTC", count: { originMjd: 40587, unitS: 1 } }],
  ["mid middle midpoint avg", { edge: "mid" }],
  ["midexposure tmid", { form: "time", edge: "mid" }],
  ["start begin beg open начало", { edge: "start" }],
  ["end stop finish close конец", { edge: "end" }],
  ["obs", { edge: "obs" }],
  ["local loc", { local: true }],
  ["sidereal sid st lst lmst last gst gmst gast", { foreign: "sidereal" }],
  ["hjd bjd", { foreign: "barycentric" }],
  ["t of exposure exp shutter observation iso isot", {}],
  ...SCALES.map((scale): [string, TimeRole] => [scale, { scale: scale.toUpperCase() }]),
];
const ROLES = new Map(WORDS.flatMap(([words, role]) => words.split(" ").map((word) => [word, role] as const)));

function wordsOf(key: string, most: number): TimeRole[] | null {
  for (let length = key.length; length > 0 && most > 0; length--) {
    const role = ROLES.get(key.slice(0, length));
    const rest = role && wordsOf(key.slice(length), most - 1);
    if (rest) return [role, ...rest];
  }
  return key ? null : [];
}

/** Null where a heading, once through `keyOf`, names no time. */
export function roleOfKey(key: string): TimeRole | null {
  const words = wordsOf(key, MOST_WORDS) ?? [];
  const role: TimeRole = Object.assign({}, ...words);
  // `time_jd` holds Julian dates, and `date_utc_time` times.
  role.form = (["MJD", "JD", "time", "date"] as const).find((form) => words.some((word) => word.form === form));
  role.edge = (["mid", "start", "end", "obs"] as const).find((edge) => words.some((word) => word.edge === edge));
  const isTime = role.form ?? role.scale ?? role.foreign ?? (role.edge === "start" || role.edge === "end");
  return isTime && !/^exp(?:osure)?time/.test(key) ? role : null;
}

/** The one scale that a description names. A time "from a GPS receiver" is usually UTC, so GPS must be named as a scale. */
function describedScale(description: string): string | undefined {
  const named = new Set(description.match(/\b(?:UTC?|UT[012]|TAI|TT|TDB|GPS)\b/g));
  const [scale] = named;
  return named.size === 1 && (scale !== "GPS" || /\(GPS\)|GPS (?:time|scale)/.test(description)) ? scale : undefined;
}

/** What the file declares of a column outranks its name, which outranks its description. */
export function roleOf({ name, ucd = "", timeScale, timeCount, timePlace = "", description = "" }: Heading): TimeRole {
  const role = roleOfKey(keyOf(name)) ?? {};
  const edge = /^time\.(start|end)/i.exec(ucd)?.[1].toLowerCase() as TimeRole["edge"];
  return {
    ...role,
    edge: edge ?? role.edge,
    scale:
      timeScale && !/^(?:local|unknown)$/i.test(timeScale) && !role.local
        ? timeScale.toUpperCase()
        : (role.scale ?? (role.local ? undefined : describedScale(description))),
    count: timeCount ?? role.count,
    foreign: /bary|helio/i.test(timePlace) ? "barycentric" : role.foreign,
  };
}
