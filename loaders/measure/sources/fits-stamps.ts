import type { FitsHeader } from "../../formats/fits/header.js";
import { formatInstant, fractionalMjd, instantOfMjd, secondsBetween } from "../../time/instant.js";
import { orNull, type TimeClaim } from "./claims.js";
import { claimOfText, roundingSigmaS } from "./typed-time.js";

/** One time in a FITS header, on the header's own scale. */
export interface Stamp extends TimeClaim {
  keyword: string;
  comment: string;
}

const SAYS_UTC = /\b(?:UTC?|GMT|universal)\b/i;
const SAYS_LOCAL = /\b(?:local|LT)\b/i;
const OLD_DATE = /^(\d\d)\/(\d\d)\/(\d\d)$/;
const MJD_ZERO_JD = 2400000.5;
const CENTURY_DAYS = 36525;
/** 1900 to 2100. */
const [FIRST_MJD, LAST_MJD] = [15020, 88069];

function dayNumberStamp(header: FitsHeader, keyword: string): TimeClaim | null {
  const days = header.number(keyword) ?? 0;
  const mjd = days > MJD_ZERO_JD ? days - MJD_ZERO_JD : days;
  if (!(mjd > FIRST_MJD && mjd < LAST_MJD)) return null;
  if (Number.isInteger(mjd)) return { instant: instantOfMjd(mjd, "UTC"), zoneS: 0, dateOnly: true };
  const text = header.text(keyword) ?? "";
  const stepS = /[ED]/i.test(text) ? 0 : 86400 / 10 ** (text.split(".")[1]?.length ?? 0);
  return { instant: instantOfMjd(mjd, "UTC"), zoneS: 0, sigmaS: roundingSigmaS(stepS) };
}

/** The standard's old form means the 1900s, but programs went on writing it: a Julian date beside it tells. */
function withFullYear(header: FitsHeader, text: string): string {
  const old = OLD_DATE.exec(text);
  if (!old) return text;
  const date = (century: number): string => `${century}${old[3]}-${old[2]}-${old[1]}`;
  const [early, witness] = [
    orNull(() => claimOfText(date(19))),
    dayNumberStamp(header, "JD") ?? dayNumberStamp(header, "MJD-OBS"),
  ];
  return date(early && witness && fractionalMjd(witness.instant) - early.instant.mjd > CENTURY_DAYS / 2 ? 20 : 19);
}

/** `12:07:00`, or decimal hours. */
function clockText(header: FitsHeader, keyword: string): string {
  const [text, hours] = [header.text(keyword) ?? "", header.number(keyword)];
  if (hours === null || /^\d{6}/.test(text) || !(hours >= 0 && hours < 24)) return text;
  return formatInstant({ scale: "UTC", mjd: 0, seconds: hours * 3600 }, 3).split("T")[1];
}

function calendarStamp(header: FitsHeader, keyword: string, clockKeywords: readonly string[]): Stamp | null {
  const text = withFullYear(header, header.text(keyword) ?? "");
  let [claim, from] = [orNull(() => claimOfText(text)), keyword];
  if (!claim) return null;
  // A date may be padded to midnight, with its hour in another card.
  const day = claim.dateOnly ? text : /^(.+)T00:00:00(?:\.0*)?$/.exec(text)?.[1];
  for (const clock of day ? clockKeywords.filter((name) => header.text(name)) : []) {
    const whole = orNull(() => claimOfText(`${day} ${clockText(header, clock)}`));
    if (!whole || whole.dateOnly) continue;
    [claim, from] = [whole, clock];
    break;
  }
  const comment = header.comment(from);
  const saysUtc = /UT/.test(from) || SAYS_UTC.test(comment);
  const local =
    /LOC/.test(from) || (!saysUtc && SAYS_LOCAL.test(comment)) || /^LOC/i.test(header.text("TIMESYS") ?? "");
  const named = !local && (saysUtc || header.text("TIMESYS") !== null || SAYS_UTC.test(header.comment(keyword)));
  return { ...claim, zoneS: claim.zoneS ?? (named ? 0 : null), usuallyUtc: !local, keyword: from, comment };
}

/** The best of these cards: the first with an hour that is not in an unknown local time. */
export function stampOf(
  header: FitsHeader,
  keywords: readonly string[],
  clockKeywords: readonly string[] = [],
): Stamp | null {
  const stamps = keywords.flatMap((keyword): Stamp[] => {
    if (!header.text(keyword)) return [];
    if (!/JD|^EXP/.test(keyword)) return [calendarStamp(header, keyword, clockKeywords) ?? []].flat();
    const claim = dayNumberStamp(header, keyword);
    return claim ? [{ ...claim, keyword, comment: header.comment(keyword) }] : [];
  });
  const timed = stamps.filter(({ dateOnly }) => !dateOnly);
  return timed.find(({ zoneS, usuallyUtc }) => zoneS !== null || usuallyUtc) ?? timed[0] ?? stamps[0] ?? null;
}

/** What the observer's clock was ahead of UTC, from an offset or from the same moment given both ways. */
export function localZoneOf(header: FitsHeader): number | null {
  const [start, local] = [stampOf(header, ["DATE-OBS"]), stampOf(header, ["DATE-LOC"])];
  if (start?.zoneS || local?.zoneS) return start?.zoneS || local?.zoneS || null;
  if (!start || !local || start.dateOnly || local.dateOnly) return null;
  const zoneS = Math.round(secondsBetween(local.instant, start.instant) / 900) * 900;
  return zoneS !== 0 && Math.abs(zoneS) <= 14 * 3600 ? zoneS : null;
}
