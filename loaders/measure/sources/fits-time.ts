import { SECONDS_PER_DAY } from "../../maths/units.js";
import { quoted } from "../../wording.js";
import type { FitsHeader } from "../../formats/fits/header.js";
import { type Instant, secondsBetween, shifted } from "../../time/instant.js";
import { advanceUtc, utcOfTai } from "../../time/utc.js";
import { type TimeClaim, within } from "./claims.js";
import { type Stamp, stampOf } from "./fits-stamps.js";

const MIDDLES = ["DATE-AVG", "DATE-MID", "MIDPOINT", "MJD-AVG", "MJD-MID", "JD-AVG", "JD-MID"];
// prettier-ignore
const STARTS = [
  "DATE-BEG", "DATE-OBS", "DATE_OBS", "DATEOBS", "UT-OBS", "DATE-UTC", "MJD-BEG", "MJD-OBS", "EXPSTART", "JD", "JD-OBS",
  "MJD", "DATE-LOC",
];
const START_CLOCKS = ["TIME-OBS", "TIME_OBS", "TIME-BEG", "UT-START", "UTSTART", "UTC-OBS", "UT-OBS", "UTC", "UT"];
const ENDS = ["DATE-END", "MJD-END", "EXPEND"];
const END_CLOCKS = ["TIME-END", "UT-END", "UTEND"];
const DURATIONS = ["EXPTIME", "EXPOSURE", "EXP", "XPOSURE", "EXP_TIME", "ITIME", "TELAPSE"];
const FRAME_COUNTS = ["STACKCNT", "NCOMBINE", "SNAPSHOT", "NIMAGES", "NFRAMES"];
/** What each atomic scale is ahead of TAI. TDB is within 2 ms of TT. */
const AHEAD_OF_TAI_S: Record<string, number> = {
  TAI: 0,
  IAT: 0,
  GPS: -19,
  TT: 32.184,
  TDT: 32.184,
  ET: 32.184,
  TDB: 32.184,
};
/** A computer's clock is seldom better than this. */
const BRIEF_S = 0.2;

/** In seconds, whatever unit the card's comment names. */
export function durationOf(header: FitsHeader, keywords: readonly string[] = DURATIONS): number | null {
  for (const keyword of keywords) {
    const [value, comment] = [header.number(keyword), header.comment(keyword)];
    if (value === null || value < 0) continue;
    if (/\b(?:ms|msec|millisec\w*)\b/i.test(comment)) return within(value / 1e3, [0, SECONDS_PER_DAY]);
    if (/\b(?:us|usec|microsec\w*)\b/i.test(comment)) return within(value / 1e6, [0, SECONDS_PER_DAY]);
    const inMinutes = /\bmin(?:ute)?s?\b/i.test(comment) && !/\bsec|\[s\]/i.test(comment);
    return within(inMinutes ? 60 * value : value, [0, SECONDS_PER_DAY]);
  }
  return null;
}

/** What share of the exposure lies between a time and its middle. */
function shareToMiddle({ comment }: Stamp): number {
  if (/\b(?:start|begin)/i.test(comment)) return 0.5;
  if (/\b(?:mid|middle|midpoint|centre|center)\b/i.test(comment)) return 0;
  return /\bend\b/i.test(comment) ? -0.5 : 0.5;
}

function later(stamp: TimeClaim, byS: number): TimeClaim {
  return { ...stamp, instant: advanceUtc(stamp.instant, byS) };
}

/** A stack's time is one frame's, and its EXPTIME may be one frame's or the sum. */
function stackMiddle(header: FitsHeader, start: Stamp, frames: number, exposureS: number): TimeClaim {
  const totalS = durationOf(header, ["TOTALEXP", "LIVETIME"]);
  const fromStart = totalS !== null && /\b(?:start|begin)/i.test(start.comment);
  const spanS = Math.min(totalS ?? frames * exposureS, SECONDS_PER_DAY);
  const sigmaS = Math.ceil(Math.max(fromStart ? spanS / 2 : spanS, 1));
  const remark = `this is a stack of ${frames} frames whose header gives no end, so its time is taken as good to ${sigmaS} s; give mid-exposure in images.csv`;
  return { ...later(start, fromStart ? spanS / 2 : shareToMiddle(start) * exposureS), sigmaS, remark };
}

function middleOf(header: FitsHeader, exposureS: number | null): TimeClaim | null {
  const middle = stampOf(header, MIDDLES);
  if (middle && !middle.dateOnly) return middle;
  let start = stampOf(header, STARTS, START_CLOCKS);
  const end = stampOf(header, ENDS, END_CLOCKS) ?? stampOf(header, ["DATE-OBS"], END_CLOCKS);
  if (!start || start.dateOnly) return end && !end.dateOnly ? later(end, -(exposureS ?? 0) / 2) : (start ?? middle);
  // iTelescope gives the fraction of the second in a card of its own.
  const finer = stampOf(header, ["DATE-HP"])?.instant;
  if (finer && Math.abs(secondsBetween(finer, start.instant)) < 1) start = { ...start, instant: finer };
  const hasEnd = end && !end.dateOnly && end.keyword !== "DATE-OBS" && shareToMiddle(start) > 0;
  const spanS = hasEnd ? secondsBetween(end.instant, start.instant) : 0;
  const frames = Math.max(...FRAME_COUNTS.map((keyword) => header.number(keyword) ?? 1));
  // An end long after a single exposure is in another zone, or is when the file was written.
  const longestS = frames > 1 || exposureS === null ? SECONDS_PER_DAY : 2 * exposureS + 600;
  if (spanS > 0 && spanS < longestS) return later(start, spanS / 2);
  if (frames > 1) return stackMiddle(header, start, frames, exposureS ?? 0);
  const share = shareToMiddle(start);
  if (exposureS === null && share !== 0) {
    return { ...start, remark: `the header gives no duration, so ${start.keyword} is taken as mid-exposure` };
  }
  if (/frame (?:grabbed|received)/i.test(start.comment) && exposureS !== null && exposureS > BRIEF_S) {
    const remark = `${start.keyword} is when the frame was grabbed, which is taken as its start but may be its end`;
    return { ...later(start, exposureS / 2), sigmaS: exposureS, remark };
  }
  const remark = share < 0 ? `${start.keyword} is taken as the end of the exposure, as its comment says` : undefined;
  return { ...later(start, share * (exposureS ?? 0)), remark };
}

/** Mid-exposure as a FITS header has it, or why it has none. */
export function fitsTime(header: FitsHeader, exposureS: number | null): TimeClaim | string {
  const middle = middleOf(header, exposureS);
  if (!middle) {
    const unread = [...MIDDLES, ...STARTS].find((keyword) => header.text(keyword));
    if (unread) return `the time in its header, ${unread} = ${quoted(header.text(unread) ?? "")}, cannot be read`;
    return header.text("DATE")
      ? "its header has only DATE, the time at which the file was saved, not the time of the exposure"
      : "its header gives no time";
  }
  const scale =
    header
      .text("TIMESYS")
      ?.toUpperCase()
      .replace(/\s*\(.*/, "") ?? "UTC";
  if (middle.dateOnly || /^(?:UTC?|GMT|LOCAL)$/.test(scale)) return middle;
  if (scale === "UT1") {
    return { ...middle, sigmaS: Math.max(middle.sigmaS ?? 0, 0.5), remark: "TIMESYS is UT1, which is taken as UTC" };
  }
  if (!Object.hasOwn(AHEAD_OF_TAI_S, scale))
    return `its header's time is on the scale ${quoted(scale)}, which is not known here`;
  const tai: Instant<"TAI"> = shifted(middle.instant, -AHEAD_OF_TAI_S[scale], "TAI");
  return { ...middle, instant: utcOfTai(tai) };
}
