// Which of a campaign's sites and instruments a new picture's are, whatever the user has renamed or corrected.
import { NOMINAL_PIXEL_MM, instrumentOfExposure, siteOfExposure } from "../../campaign/equipment.js";
import type { Campaign, Exposure, Site } from "../../campaign/types.js";
import { median } from "../../maths/averages.js";
import { RAD_PER_ARCSEC } from "../../maths/units.js";
import { angleBetweenRad, fromDegrees } from "../../maths/vector.js";
import { loadAlmanac } from "../../reference/almanac.js";
import type { Almanac } from "../../sky/ephemeris.js";
import { shifted } from "../../time/instant.js";
import { type Existing, instrumentName, isSameScale, isSameSite, sha256OfSite } from "../campaign/entries.js";
import { pointOfCrater } from "../gazetteer.js";
import { type Geometry, geometryFrom } from "../geometry.js";
import type { PictureRecord } from "../record.js";
import type { Base } from "./base.js";

type Place = Omit<Site, "name">;

const EARTH_RADIUS_KM = 6371;
/** A site that the user moved by less was put right. One moved by more may have been another place. */
export const CORRECTED_SITE_KM = 10;

export function sitesApartKm(a: Place, b: Place): number {
  const [from, to] = [a, b].map((each) => fromDegrees(each.longitudeDeg, each.latitudeDeg));
  return EARTH_RADIUS_KM * angleBetweenRad(from, to);
}

let almanac: Almanac | undefined;

/** Good to a few seconds of time, which serves for a scale or a libration. */
export function roughGeometry({ settings }: Campaign, exposure: Exposure): Geometry {
  const geometryAt = geometryFrom((almanac ??= loadAlmanac()), siteOfExposure(settings, exposure), exposure.weather);
  return geometryAt(shifted(exposure.clock, exposure.clockCorrectionS, "UTC"));
}

/** From the distances between pairs of its craters. NaN if it has none. */
function arcsecPerPxOf(campaign: Campaign, exposure: Exposure): number {
  const { craterIndex, xMm, yMm } = (exposure.kind === "moon" ? exposure.starPlate : exposure.lunarPlate).craters;
  const pixelMm = instrumentOfExposure(campaign.settings, exposure).pixelMm ?? NOMINAL_PIXEL_MM;
  const points = Array.from(craterIndex, (index) => pointOfCrater(campaign.craters[index]));
  const places = roughGeometry(campaign, exposure).standardsOf(points);
  const half = Math.floor(places.length / 2);
  const scales = places.slice(0, half).map(([x, y], i) => {
    const arcsec = Math.hypot(x - places[i + half][0], y - places[i + half][1]) / RAD_PER_ARCSEC;
    return (arcsec * pixelMm) / Math.hypot(xMm[i] - xMm[i + half], yMm[i] - yMm[i + half]);
  });
  return half > 0 ? median(scales) : NaN;
}

export function existingIn(base: Base): Existing {
  const { campaign, record, sites, instruments } = base;
  const earlier = record.pictures.flatMap((picture) => {
    const exposure = base.exposureOf(picture);
    return exposure ? { picture, exposure } : [];
  });
  const siteAsGiven = ({ siteSha256 }: PictureRecord): string | undefined =>
    siteSha256 ?? (record.options.site && sha256OfSite(record.options.site));
  const isUnedited = campaign.inputs.some(
    ({ name, sha256 }) => name === "exposures.csv" && record.files[name] === sha256,
  );
  return {
    // The views of a deleted exposure keep its name.
    exposures: [...campaign.exposures.map(({ id }) => id), ...record.pictures.map(({ exposure }) => exposure)],
    sites: [...sites.keys()],
    instruments,
    siteOf: (site) =>
      [...sites].find(([, other]) => isSameSite(site, other))?.[0] ??
      earlier.find(
        ({ picture, exposure }) =>
          siteAsGiven(picture) === sha256OfSite(site) &&
          sitesApartKm(site, siteOfExposure(campaign.settings, exposure)) < CORRECTED_SITE_KM,
      )?.exposure.site,
    instrumentOf: ({ source, measured, site }) =>
      earlier.find(({ picture, exposure }) => {
        if (picture.width !== source.width || picture.height !== source.height) return false;
        const [label, isHere] = [source.instrument, exposure.site === site];
        const isNamed = [exposure.instrument, exposure.instrument?.replace(/-\d+$/, "")].includes(
          instrumentName(label),
        );
        // Release 0.2.0 kept no label, so all that is known is the name, unless the user has changed that.
        const hasLabel = picture.instrument ? picture.instrument.label === label : isNamed || (isHere && !isUnedited);
        const isSame = label === null ? hasLabel && isHere : hasLabel || exposure.instrument === label;
        return (
          isSame &&
          isSameScale(measured.arcsecPerPx, picture.instrument?.arcsecPerPx ?? arcsecPerPxOf(campaign, exposure))
        );
      })?.exposure.instrument,
  };
}
