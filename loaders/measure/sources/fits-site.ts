import { parseAngle } from "../../campaign/parse/angle.js";
import type { FitsHeader } from "../../formats/fits/header.js";
import { RAD_PER_DEG } from "../../maths/units.js";
import { HEIGHT_RANGE_M, isNowhere, orNull, type SiteClaim, within } from "./claims.js";

/** The standard's cards count east; capture programs nearly always do; observatories' own may count either way. */
const PAIRS: readonly [longitude: string, latitude: string, east: "always" | "usually" | "perhaps"][] = [
  ["OBSGEO-L", "OBSGEO-B", "always"],
  ["LONG-OBS", "LAT-OBS", "usually"],
  ["SITELONG", "SITELAT", "usually"],
  ["SITELON", "SITELAT", "usually"],
  ["GPS_LONG", "GPS_LAT", "always"],
  ["GEOLON", "GEOLAT", "usually"],
  ["OBS-LONG", "OBS-LAT", "perhaps"],
  ["OBSLONG", "OBSLAT", "perhaps"],
  ["LONGITUD", "LATITUDE", "perhaps"],
];
const HEIGHTS = ["OBSGEO-H", "ALT-OBS", "SITEELEV", "SITEALT", "ELEV-OBS", "OBS-ELEV", "GEOELEV", "GPS_ALT"];
/** These may be the telescope's angle above the horizon, so their comments must name metres. */
const DOUBTFUL_HEIGHTS = ["HEIGHT", "ALTITUDE", "ELEVATIO", "OBSALT"];

function angleOf(header: FitsHeader, keyword: string, kind: "longitude" | "latitude"): number | null {
  const text = header.number(keyword)?.toFixed(10) ?? header.text(keyword);
  return text === null ? null : orNull(() => parseAngle(text, kind));
}

/** 1 where a comment says that east is positive, −1 where west is, and 0 where it does not say. */
export function signInComment(comment: string): number {
  const says = (side: string, sign: string): boolean =>
    new RegExp(
      `(?:${sign})[ =:]*(?:is |to the |to |for )?(?:${side})\\b|\\b(?:${side})[ =:-]*(?:is |are )?(?:${sign})(?! ?[a-z])`,
      "i",
    ).test(comment);
  const [east, west, plus, minus] = [
    "e|east(?:wards?)?",
    "w|west(?:wards?)?",
    "\\+(?:ve)?|positive|pos",
    "-ve|negative|neg|(?<![a-z])-",
  ];
  const stated =
    Number(says(east, plus)) - Number(says(west, plus)) || Number(says(west, minus)) - Number(says(east, minus));
  return stated || Number(/\beast|\bdeg\w* E\b/i.test(comment)) - Number(/\bwest|\bdeg\w* W\b/i.test(comment));
}

function heightOf(header: FitsHeader): number | null {
  const inMetres = (keyword: string): boolean => /\b(?:m|met(?:er|re)s?)\b/i.test(header.comment(keyword));
  const keyword = [...HEIGHTS, ...DOUBTFUL_HEIGHTS.filter(inMetres)].find((name) => header.number(name) !== null);
  if (!keyword) return null;
  const metresPerUnit = /\b(?:ft|feet)\b/i.test(header.comment(keyword)) ? 0.3048 : 1;
  return within((header.number(keyword) ?? 0) * metresPerUnit, HEIGHT_RANGE_M);
}

/** From the standard's Cartesian cards, by iterating on the WGS 84 latitude. */
function geodeticSite(header: FitsHeader): SiteClaim | null {
  const [x, y, z] = ["X", "Y", "Z"].map((axis) => header.number(`OBSGEO-${axis}`) ?? NaN);
  const [radiusM, eccentricitySquared, fromAxisM] = [6378137, 6.69437999014e-3, Math.hypot(x, y)];
  let [latRad, normalM] = [0, radiusM];
  for (let step = 0; step < 8; step++) {
    latRad = Math.atan2(z + eccentricitySquared * normalM * Math.sin(latRad), fromAxisM);
    normalM = radiusM / Math.sqrt(1 - eccentricitySquared * Math.sin(latRad) ** 2);
  }
  const heightM = within(fromAxisM * Math.cos(latRad) + z * Math.sin(latRad) - radiusM ** 2 / normalM, HEIGHT_RANGE_M);
  if (heightM === null) return null;
  return { longitudeDeg: Math.atan2(y, x) / RAD_PER_DEG, latitudeDeg: latRad / RAD_PER_DEG, heightM };
}

/** The site as a FITS header has it, or why it has none. */
export function fitsSite(header: FitsHeader): SiteClaim | string {
  const geodetic = geodeticSite(header);
  if (geodetic) return geodetic;
  let fault = "its header gives no site";
  for (const [keyword, latitudeKeyword, east] of PAIRS) {
    if (!header.text(keyword) || !header.text(latitudeKeyword)) continue;
    const [longitudeDeg, latitudeDeg] = [
      angleOf(header, keyword, "longitude"),
      angleOf(header, latitudeKeyword, "latitude"),
    ];
    if (longitudeDeg === null || latitudeDeg === null) {
      fault = `the site in its header, ${keyword} and ${latitudeKeyword}, cannot be read`;
    } else if (isNowhere({ longitudeDeg, latitudeDeg })) {
      fault = "its header's site is 0, 0, which a program writes when it has been told none";
    } else {
      const site = { longitudeDeg, latitudeDeg, heightM: heightOf(header) };
      const lettered =
        header.number(keyword) === null && /[EW]/i.test(header.text(keyword)?.replace(/deg\w*/i, "") ?? "");
      const sign = lettered ? 1 : signInComment(header.comment(keyword));
      if (sign < 0) {
        return {
          ...site,
          longitudeDeg: -longitudeDeg,
          remark: `${keyword} is taken as counted to the west, as its comment says`,
        };
      }
      return sign > 0 || east === "always"
        ? site
        : { ...site, signDoubt: { keyword, usuallyEast: east === "usually" } };
    }
  }
  return fault;
}
