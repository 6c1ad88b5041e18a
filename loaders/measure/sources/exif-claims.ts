import { quoted } from "../../wording.js";
import type { CameraTags, TaggedTime } from "../../formats/pictures/tags.js";
import { secondsBetween } from "../../time/instant.js";
import { advanceUtc } from "../../time/utc.js";
import {
  HEIGHT_RANGE_M,
  type HeaderClaims,
  isNowhere,
  orNull,
  type SiteClaim,
  type TimeClaim,
  within,
} from "./claims.js";
import { claimOfText } from "./typed-time.js";

/** Makers differ on whether the time is that of the shutter's opening or closing, which matters beyond this. */
const LONG_EXPOSURE_S = 2;
/** A fix may be a little stale, and a clock a little out. */
const GPS_SLACK_S = 120;
/** Nepal, Eucla and the Chatham Islands. Every other zone is a whole number of half hours. */
const ODD_ZONES_S = [5.75, 8.75, 12.75, 13.75].map((hours) => hours * 3600);

function gpsZoneOf(local: TimeClaim, gpsTime: string | null): number | undefined {
  const fix = gpsTime === null ? null : orNull(() => claimOfText(gpsTime));
  if (!fix) return undefined;
  const aheadS = secondsBetween(local.instant, fix.instant);
  const zones = [Math.round(aheadS / 1800) * 1800 + 0, ...ODD_ZONES_S];
  return zones.find((zoneS) => Math.abs(aheadS - zoneS) <= GPS_SLACK_S && zoneS >= -12 * 3600 && zoneS <= 14 * 3600);
}

function startOf({ text, zone }: TaggedTime): TimeClaim | null {
  return (zone && orNull(() => claimOfText(`${text} ${zone}`))) || orNull(() => claimOfText(text));
}

function timeOf(tags: CameraTags, exposureS: number | null): TimeClaim | string {
  // Editors stamp a new document with the time of its making, and name no camera.
  const tagged = tags.taken ?? ((tags.make ?? tags.model) && tags.created);
  if (!tagged) {
    return tags.saved || tags.created
      ? "its header has only the time at which the file was saved, not the time of the exposure"
      : "its header gives no time";
  }
  const start = startOf(tagged);
  if (!start) return `the time in its header, ${quoted(tagged.text)}, cannot be read`;
  if (start.dateOnly) return start;
  const halfS = (exposureS ?? 0) / 2;
  const long = 2 * halfS > LONG_EXPOSURE_S;
  const remarks = [
    ...(tags.taken ? [] : ["the header has no time of exposure, so the time at which the file was made is used"]),
    ...(long ? ["the header's time is taken as the start of the exposure, though some cameras note its end"] : []),
  ];
  return {
    ...start,
    instant: advanceUtc(start.instant, halfS),
    gpsZoneS: start.zoneS === null ? gpsZoneOf(start, tags.gpsTime) : undefined,
    sigmaS: long ? Math.max(halfS, start.sigmaS ?? 0) : start.sigmaS,
    remark: remarks.join("; ") || undefined,
  };
}

function siteOf({ position, hasCoordinates, altitudeM }: CameraTags): SiteClaim | string {
  if (!hasCoordinates) return "its header gives no site";
  if (!position) return "its GPS position has no fix, or does not say whether it is north or south, east or west";
  if (isNowhere(position))
    return "its GPS position is 0, 0, which a camera writes when it has no fix, so it has no site";
  if (Math.abs(position.latitudeDeg) > 90 || Math.abs(position.longitudeDeg) > 180) {
    return "its GPS position is no place on Earth";
  }
  return { ...position, heightM: within(altitudeM, HEIGHT_RANGE_M) };
}

/** `Canon EOS 100D`, not `Canon Canon EOS 100D`; `NIKON D750`, not `NIKON CORPORATION NIKON D750`. */
function instrumentOf({ make, model }: CameraTags): string | null {
  if (!make || !model) return make ?? model;
  return model.toLowerCase().startsWith(make.split(" ")[0].toLowerCase()) ? model : `${make} ${model}`;
}

/** `statedExposureS` is from images.csv, and outranks the header's. */
export function exifClaims(tags: CameraTags, statedExposureS: number | null): HeaderClaims {
  const exposureS = statedExposureS ?? within(tags.exposureS, [0, 86400]);
  return {
    isFits: false,
    time: timeOf(tags, exposureS),
    site: siteOf(tags),
    localZoneS: null,
    exposureS,
    // EXIF's temperature is mostly that of the camera's own body.
    weather: {},
    instrument: instrumentOf(tags),
    focalLengthMm: tags.focalLengthMm,
    pixelMm: tags.pixelMm,
  };
}
