import { csvFormatRows } from "d3-dsv";
import { stringify } from "yaml";
import type { Campaign, Exposure } from "../campaign/types.js";
import { formatInstant } from "../time/instant.js";
import type { Simulation } from "./truth.js";

type Cell = string | number | null | undefined;

function lines(rows: readonly (readonly Cell[])[]): string {
  return rows.length ? `${csvFormatRows(rows.map((row) => row.map((cell) => String(cell ?? ""))))}\n` : "";
}

const csv = (header: string, rows: readonly (readonly Cell[])[]): string => `${header}\n${lines(rows)}`;

function settingsFile({ settings, stars }: Campaign): string {
  const { title, site, instrument, time, sigma, control } = settings;
  const [star] = stars.values();
  return stringify({
    format: 1,
    title,
    simulated: true,
    site: { name: site.name, longitude_deg: site.longitudeDeg, latitude_deg: site.latitudeDeg, height_m: site.heightM },
    instrument: {
      focal_length_mm: instrument.focalLengthMm,
      wavelength_um: instrument.wavelengthUm,
      distortion: instrument.distortion,
    },
    time: { scale: time.scale },
    stars: star && { frame: star.frame, epoch: star.epochYear, sigma_mas: star.sigmaMas },
    sigma: {
      star_mm: sigma.starMm,
      mark_mm: sigma.markMm,
      crater_mm: sigma.craterMm,
      moon_ra_arcsec: sigma.moonRaArcsec,
      moon_dec_arcsec: sigma.moonDecArcsec,
      clock_s: sigma.clockS,
      site_m: sigma.siteM,
    },
    control: control
      ? { sigma_position_km: control.sigmaPositionKm, sigma_height_km: control.sigmaHeightKm }
      : undefined,
  });
}

function platesFile({ exposures, craters }: Campaign, which: "starPlate" | "lunarPlate"): string {
  const linesOf = (exposure: Exposure): string => {
    const { stars, marks, limb, craters: points } = exposure[which];
    const row = (kind: string, id: string, xMm: number, yMm: number, flash: Cell = null): Cell[] =>
      which === "lunarPlate" ? [exposure.id, kind, id, flash, xMm, yMm] : [exposure.id, kind, id, xMm, yMm];
    return lines([
      ...stars.map(({ id, xMm, yMm }) => row("star", id, xMm, yMm)),
      ...marks.map(({ id, xMm, yMm, flash }) => row("mark", id, xMm, yMm, flash)),
      ...limb.map(({ id, xMm, yMm }) => row("limb", id, xMm, yMm)),
      ...Array.from(points.craterIndex, (index, i) => row("crater", craters[index].id, points.xMm[i], points.yMm[i])),
    ]);
  };
  return `exposure,kind,id,${which === "lunarPlate" ? "flash," : ""}x_mm,y_mm\n${exposures.map(linesOf).join("")}`;
}

// prettier-ignore
function campaignFiles(campaign: Campaign): Record<string, string> {
  const { exposures, stars, craters, settings } = campaign;
  return {
    "exposures.csv": csv(
      "exposure,kind,calibration,time,clock_correction_s,centre_ra_deg,centre_dec_deg,centre_x_mm,centre_y_mm,temperature_c,pressure_hpa,humidity",
      exposures.map(({ id, kind, calibration, timeAsTyped, clockCorrectionS, centreOnSky: sky, centreOnPlate: plate, weather }) => [
        id, kind, calibration, timeAsTyped, clockCorrectionS, sky?.raDeg, sky?.decDeg, plate?.xMm, plate?.yMm,
        weather.temperatureC, weather.pressureHpa, weather.humidity,
      ]),
    ),
    "star-plates.csv": platesFile(campaign, "starPlate"),
    "lunar-plates.csv": platesFile(campaign, "lunarPlate"),
    "flashes.csv": csv(
      "exposure,flash,time",
      exposures.flatMap(({ id, flashes }) => flashes.map((flash) => [id, flash.id, formatInstant(flash.clock)])),
    ),
    "stars.csv": csv(
      "id,ra_deg,dec_deg,pmra_mas_yr,pmdec_mas_yr,parallax_mas,mag",
      [...stars.values()].map(({ id, raDeg, decDeg, properMotion, parallaxMas, mag }) => [
        id, raDeg, decDeg, properMotion?.raMasYr, properMotion?.decMasYr, parallaxMas, mag,
      ]),
    ),
    "craters.csv": csv(
      `id,name,lon_deg,lat_deg,diameter_km${settings.control ? ",radius_km" : ""}`,
      craters.map(({ id, name, lonDeg, latDeg, diameterKm, radiusKm }) => [
        id, name, lonDeg, latDeg, diameterKm, ...(settings.control ? [radiusKm] : []),
      ]),
    ),
  };
}

// prettier-ignore
function truthFiles({ campaign, truth }: Simulation): Record<string, string> {
  const { clockS, siteEastM, siteNorthM, siteHeightM, distortionPercent } = truth.shared;
  const shared = [clockS, siteEastM, siteNorthM, siteHeightM, distortionPercent];
  const withLimb = truth.exposures.filter((_, i) => {
    const { starPlate, lunarPlate } = campaign.exposures[i];
    return starPlate.limb.length + lunarPlate.limb.length > 0;
  });
  return {
    "truth/craters.csv": csv(
      "id,xi_km,eta_km,zeta_km,lon_deg,lat_deg,radius_km",
      truth.craters.map(({ id, principalKm: [zeta, xi, eta], lonDeg, latDeg, radiusKm }) => [
        id, xi.toFixed(6), eta.toFixed(6), zeta.toFixed(6), lonDeg, latDeg, radiusKm,
      ]),
    ),
    "truth/exposures.csv": csv(
      "exposure,tt_mjd,delta_t_s,centre_ra_deg,centre_dec_deg,zenith_distance_deg,libration_lon_deg,libration_lat_deg,subsolar_lon_deg,subsolar_lat_deg,moon_ra_offset_arcsec,moon_dec_offset_arcsec",
      truth.exposures.map(({ id, ttMjd, deltaTS, centre, zenithDistanceDeg, moon }) => [
        id, ttMjd.toFixed(10), deltaTS.toFixed(5), centre.raDeg.toFixed(8), centre.decDeg.toFixed(8),
        ...[
          zenithDistanceDeg, moon?.libration.lonDeg, moon?.libration.latDeg, moon?.subsolar.lonDeg, moon?.subsolar.latDeg,
          moon?.offsetArcsec[0], moon?.offsetArcsec[1],
        ].map((value) => value?.toFixed(5)),
      ]),
    ),
    "truth/limb.csv": csv(
      "exposure,limb_ra_offset_arcsec,limb_dec_offset_arcsec",
      withLimb.map(({ id, moon }) => [id, moon?.offsetArcsec[0].toFixed(5), moon?.offsetArcsec[1].toFixed(5)]),
    ),
    "truth/shared.csv": csv(
      "clock_s,site_east_m,site_north_m,site_height_m,distortion_percent",
      shared.some((error) => error !== 0) ? [shared] : [],
    ),
    "truth/blunders.csv": csv(
      "exposure,kind,id,flash,size_mm,size_s",
      truth.blunders.map(({ exposure, kind, id, flash, size }) => [
        exposure, kind, id, flash, ...(id === null ? [null, size] : [size, null]),
      ]),
    ),
  };
}

/** The text of each file of a simulated campaign, in format 1. Tables with no rows are left out, except the blunders. */
export function simulationFiles(simulation: Simulation): Map<string, string> {
  const tables = Object.entries({ ...campaignFiles(simulation.campaign), ...truthFiles(simulation) }).filter(
    ([name, text]) => name === "truth/blunders.csv" || text.indexOf("\n") < text.length - 1,
  );
  return new Map([["campaign.yaml", settingsFile(simulation.campaign)], ...tables]);
}
