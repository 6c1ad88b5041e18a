import type { Column } from "../../campaign/table/column.js";
import type { Table } from "../../campaign/table/table.js";
import type { CLOCK_COLUMNS } from "../../campaign/times/cells.js";
import { roleOf } from "../../campaign/times/headings.js";
import { TimeReader } from "../../campaign/times/reader.js";
import { onScale } from "../../campaign/times/scales.js";
import { SECONDS_PER_DAY } from "../../maths/units.js";
import { shifted } from "../../time/instant.js";
import type { TimeClaim } from "./claims.js";
import { roundingSigmaS } from "./typed-time.js";

/** Mid-exposure or a date from each row of images.csv. Null where a row gives none, and after an error. */
export function listedTimes(
  table: Table<keyof typeof CLOCK_COLUMNS>,
  duration: Column | null,
): (row: number) => TimeClaim | null {
  const roles = table.candidates("time").map(({ heading }) => roleOf(heading));
  if (roles.length === 0) return () => null;
  // A plain time is mid-exposure here by definition, so a duration beside it raises no doubt.
  const hasEdge = roles.some(({ edge }) => edge && edge !== "mid");
  const reader = new TimeReader(table, { scale: "UTC", dateOrder: null, zoneMinutes: 0 }, hasEdge ? duration : null);
  const usuallyUtc = roles.some(({ local }) => local) ? false : undefined;
  const isWorkbook = table.raw.format === "xlsx";
  return (row) => {
    const time = reader.find(row);
    if (!time) return null;
    const zoneS = time.zoned ? 60 * time.zoneMinutes : null;
    // A workbook holds a date as its midnight.
    if (time.stepS >= SECONDS_PER_DAY || (isWorkbook && /^[\d-]+[T ]00:00(?::00(?:\.0+)?)?$/.test(time.typed))) {
      return { instant: { ...shifted(time.instant, zoneS ?? 0, "UTC"), seconds: 0 }, zoneS, dateOnly: true };
    }
    const instant = onScale(time.instant, "UTC");
    // UT0, UT1 and UT2 are within a second of UTC.
    const sigmaS = roundingSigmaS(time.stepS) ?? (instant.scale === "UTC" ? undefined : 0.5);
    return { instant: { ...instant, scale: "UTC" }, zoneS, sigmaS, usuallyUtc };
  };
}
