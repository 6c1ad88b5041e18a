import { secondsBetween } from "../time/instant.js";
import { EXPOSURE_COLUMN, type ExposureLog } from "./exposures.js";
import { withoutPointZero } from "./ids.js";
import type { Reading } from "./reading.js";
import { readTable } from "./table/read.js";
import { CLOCK_COLUMNS, type ClockSettings } from "./times/cells.js";
import { TimeReader } from "./times/reader.js";
import { onScale } from "./times/scales.js";
import type { Flash } from "./types.js";
import { quoted } from "../wording.js";

const FARTHEST_FLASH_S = 600;
const LAYOUT = { exposure: EXPOSURE_COLUMN, flash: { names: ["flash", "flash_id"], required: true }, ...CLOCK_COLUMNS };

export interface FlashLog {
  file: string;
  /** For each exposure, by id. `clock` is null where it could not be read. */
  flashes: Map<string, { clock: Flash["clock"] | null; line?: number }>[];
}

function describeSpan(seconds: number): string {
  if (seconds < 7200) return `${(seconds / 60).toFixed(1)} minutes`;
  return seconds < 172800 ? `${(seconds / 3600).toFixed(1)} hours` : `${Math.round(seconds / 86400)} days`;
}

export function readFlashes(path: string, log: ExposureLog | null, clock: ClockSettings, reading: Reading): FlashLog {
  const table = readTable(path, LAYOUT, reading, { sheet: "flashes" });
  const [exposureIds, ids] = [table.column("exposure"), table.column("flash")];
  const times = new TimeReader(table, clock, null, log?.dateOrder);
  const flashes: FlashLog["flashes"] = log?.exposures.map(() => new Map()) ?? [];
  let warned = false;
  for (let row = 0; row < table.rowCount; row++) {
    const [exposureId, typedId] = [exposureIds.id(row), ids.id(row)];
    const at = exposureId !== null && log ? log.index.resolve(exposureId, exposureIds, row) : -1;
    const exposure = log?.exposures[at];
    // Where the exposure's own time is unknown, any day serves to check the form.
    const time = times.read(row, exposure?.time ?? { instant: { scale: "TT", mjd: 0, seconds: 0 }, zoneMinutes: 0 });
    if (!exposure || typedId === null) continue;
    const id = withoutPointZero(typedId);
    const what = `flash ${quoted(id)} of exposure ${quoted(exposure.id)}`;
    const own = exposure.time;
    if (time && own) time.instant = onScale(time.instant, own.instant.scale);
    if (time && !time.stated && own?.stated && own.stated !== clock.scale && !warned) {
      const message = `these times name no scale and are read as ${clock.scale}, though ${exposure.source.file} is on ${own.stated}; head the column "time (${own.stated})" or "time (${clock.scale})"`;
      reading.warn("time-scale", message, table.headerSource);
      warned = true;
    }
    const earlier = flashes[at].get(id);
    if (earlier) table.error(row, "duplicate", `duplicate ${what}: it is also on line ${earlier.line}`);
    else flashes[at].set(id, { clock: time?.instant ?? null, line: table.source(row).line });
    const apartS = time && exposure.time ? Math.abs(secondsBetween(time.instant, exposure.time.instant)) : 0;
    if (apartS > FARTHEST_FLASH_S) {
      const { file, line } = exposure.source;
      const message = `${what} is ${describeSpan(apartS)} from the exposure's time (${file}:${line}), and more than ten minutes is a mistake; check the date, hour and zone of both`;
      table.error(row, "flash-time", message);
      flashes[at].set(id, { clock: null, line: table.source(row).line });
    }
  }
  times.warnOfWholeSeconds(
    log?.exposures.filter((_, at) => flashes[at].size > 0).map(({ timeSigmaS }) => timeSigmaS ?? 0) ?? [0],
  );
  table.tellOfUnread();
  return { file: table.file, flashes };
}
