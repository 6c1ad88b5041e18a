import { SECONDS_PER_DAY } from "../../maths/units.js";
import { formatDate, type Instant } from "../../time/instant.js";

/** TDB seconds from J2000, both ends included. */
export interface Span {
  startS: number;
  endS: number;
}

const J2000_MJD = 51544.5;
/** Beyond about 270,000 years a date cannot be written. */
const MAX_MJD = 9e7;

/** Kernel time at 0h of a day. It is a whole number, so it carries no rounding. */
export function secondsAtMidnight(mjd: number): number {
  return (mjd - J2000_MJD) * SECONDS_PER_DAY;
}

/** Good to a microsecond: enough to choose a segment, not to evaluate it. */
export function kernelSeconds(tdb: Instant<"TDB">): number {
  return secondsAtMidnight(tdb.mjd) + tdb.seconds;
}

export function formatKernelDate(seconds: number): string {
  const mjd = J2000_MJD + seconds / SECONDS_PER_DAY;
  return Math.abs(mjd) < MAX_MJD ? formatDate(mjd) : `MJD ${mjd}`;
}

/** Where spans overlap the last one wins, as NAIF specifies for segments. */
export function lastCovering<Item extends Span>(items: readonly Item[], seconds: number): Item | undefined {
  for (let index = items.length - 1; index >= 0; index--) {
    if (items[index].startS <= seconds && seconds <= items[index].endS) return items[index];
  }
  return undefined;
}

/** The longest spans in which `holds` is true, given that it changes only at the ends of `pieces`. */
export function spansWhere(pieces: readonly Span[], holds: (seconds: number) => boolean): Span[] {
  const edges = [...new Set(pieces.flatMap(({ startS, endS }) => [startS, endS]))].sort((a, b) => a - b);
  const spans: Span[] = [];
  for (let index = 1; index < edges.length; index++) {
    const [startS, endS] = [edges[index - 1], edges[index]];
    if (!holds((startS + endS) / 2)) continue;
    const last = spans.at(-1);
    if (last?.endS === startS) last.endS = endS;
    else spans.push({ startS, endS });
  }
  return spans;
}

export function describeSpans(spans: readonly Span[]): string {
  const words = spans.map(({ startS, endS }) => `${formatKernelDate(startS)} to ${formatKernelDate(endS)}`);
  if (words.length > 4) return `${words[0]}, ${words.at(-1)} and ${words.length - 2} spans between them`;
  return words.join(" and ") || "no dates";
}
