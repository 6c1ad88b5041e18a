import { PRESSURE_SWING, standardWeather } from "../../campaign/weather.js";
import { inputError } from "../../problems.js";
import type { Site, Weather } from "../../sky/types.js";
import { shifted } from "../../time/instant.js";
import { type HeaderClaims, orNull, type SiteClaim, type TimeClaim } from "./claims.js";
import type { ListedPicture } from "./image-list.js";
import { settleLongitude } from "./longitude.js";
import type { PictureSource, StatedTime } from "./source.js";
import { claimOfText } from "./typed-time.js";

/** The command line's options, parsed. */
export interface Flags {
  site: Omit<Site, "name"> | null;
  time: TimeClaim | null;
  zoneS: number | null;
}

export type Circumstances = Omit<PictureSource, "path" | "name" | "sha256" | "width" | "height">;

/** 2020-03-09-2142_3 is 21:42.3 UTC. */
const WINJUPOS_NAME = /(?<!\d)(\d{4}-\d\d-\d\d)-(\d\d)(\d\d)[_.](\d)(?!\d)/;
/** The name is the middle of a capture of a minute or so, from which the best frames were picked. */
const WINJUPOS_SIGMA_S = 30;

function timeInName(name: string): TimeClaim | null {
  const match = WINJUPOS_NAME.exec(name.slice(name.lastIndexOf("/") + 1));
  const claim = match && orNull(() => claimOfText(`${match[1]} ${match[2]}:${match[3]}:${Number(match[4]) * 6} Z`));
  const remark = "the time is taken from the file's name, as WinJUPOS writes it: the middle of the capture, in UTC";
  return claim && { ...claim, sigmaS: WINJUPOS_SIGMA_S, remark };
}

function chooseTime(
  name: string,
  header: HeaderClaims,
  row: ListedPicture | null,
  flags: Flags,
): [TimeClaim | string, string] {
  if (row?.time) return [row.time, "images.csv"];
  if (flags.time) return [flags.time, "--time"];
  const named = typeof header.time === "string" || header.time.dateOnly ? timeInName(name) : null;
  return named ? [named, "the file's name"] : [header.time, "the header"];
}

export function formatZone(zoneS: number): string {
  const two = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  return `${zoneS < 0 ? "-" : "+"}${two(Math.abs(zoneS) / 3600)}:${two((Math.abs(zoneS) / 60) % 60)}`;
}

/** A zone that the time itself names comes first, then the user's. */
function statedTime(claim: TimeClaim, givenZoneS: number | null, usuallyUtc: boolean, remarks: string[]): StatedTime {
  const { instant, gpsZoneS, sigmaS = null } = claim;
  const zoneS = claim.zoneS ?? givenZoneS ?? gpsZoneS ?? (usuallyUtc ? 0 : null);
  if (claim.remark) remarks.push(claim.remark);
  if (claim.dateOnly) return { kind: "date", mjd: instant.mjd, zoneS };
  if (zoneS === null) return { kind: "zoneless", reading: instant };
  if (claim.zoneS !== null || zoneS === 0) return { kind: "known", utc: instant, sigmaS };
  if (givenZoneS === null) remarks.push(`the header names no zone, but its GPS time shows ${formatZone(zoneS)}`);
  else if (claim.usuallyUtc) {
    remarks.push(
      `the header's time names no zone and is taken in the one given, ${formatZone(zoneS)}, though FITS times are usually UTC; if this one is, give it the zone Z in images.csv`,
    );
  }
  return { kind: "known", utc: shifted(instant, -zoneS, "UTC"), sigmaS };
}

function chooseSite({ site }: HeaderClaims, row: ListedPicture | null, flags: Flags): SiteClaim | string {
  const other = flags.site ?? site;
  if (!row?.position) return typeof other === "string" ? other : { ...other, heightM: row?.heightM ?? other.heightM };
  const { longitudeDeg, latitudeDeg } = row.position;
  // Another authority's height serves only if it speaks of the same place.
  const near =
    typeof other !== "string" && Math.hypot(other.longitudeDeg - longitudeDeg, other.latitudeDeg - latitudeDeg) < 0.1;
  return { ...row.position, heightM: row.heightM ?? (near ? other.heightM : null) };
}

function chooseWeather(
  header: HeaderClaims,
  row: ListedPicture | null,
  heightM: number | null,
  remarks: string[],
): Partial<Weather> {
  const weather = { ...header.weather, ...row?.weather };
  const { pressureHpa } = weather;
  if (row?.weather.pressureHpa !== undefined || pressureHpa === undefined || heightM === null) return weather;
  if (Math.abs(pressureHpa / standardWeather(heightM).pressureHpa - 1) > PRESSURE_SWING) {
    remarks.push("the header's pressure does not fit the site's height, as if reduced to sea level, and is not used");
    delete weather.pressureHpa;
  }
  return weather;
}

/**
 * Each fact from the first that states it: images.csv, the flags, the header, the file's name. `remarks` gains what
 * was assumed. Throws InputError, with one problem, if there is no time or no site.
 */
export function settleCircumstances(
  name: string,
  header: HeaderClaims,
  row: ListedPicture | null,
  flags: Flags,
  remarks: string[],
): Circumstances {
  const [[claim, timeFrom], claimedSite] = [chooseTime(name, header, row, flags), chooseSite(header, row, flags)];
  if (typeof claim === "string" || typeof claimedSite === "string") {
    const lacks = [
      typeof claim === "string" && `${claim}; give the time, or just the date, with --time or in images.csv`,
      typeof claimedSite === "string" && `${claimedSite}; give the site with --site=LON,LAT,HEIGHT_M or in images.csv`,
    ];
    const topic = typeof claim === "string" ? "picture-time" : "picture-site";
    throw inputError(topic, lacks.filter(Boolean).join(". Also, "), { file: name });
  }
  const givenZoneS = row?.zoneS ?? flags.zoneS;
  const time = statedTime(claim, givenZoneS, claim.usuallyUtc ?? (header.isFits && !claim.dateOnly), remarks);
  const localZoneS = header.localZoneS || claim.zoneS || givenZoneS;
  const { longitudeDeg, latitudeDeg, heightM, remark } = settleLongitude(
    claimedSite,
    localZoneS,
    time.kind === "known" ? time.utc : null,
  );
  if (remark) remarks.push(remark);
  if (heightM === null) remarks.push("the site's height is not given, and is taken as 0 m");
  return {
    time,
    timeFrom,
    exposureS: header.exposureS,
    site: { longitudeDeg, latitudeDeg, heightM: heightM ?? 0 },
    weather: chooseWeather(header, row, heightM, remarks),
    instrument: row?.instrument ?? header.instrument,
    focalLengthMm: header.focalLengthMm,
    pixelMm: header.pixelMm,
  };
}
