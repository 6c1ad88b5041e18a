import { instrumentOfExposure, siteOfExposure } from "../campaign/equipment.js";
import type { Campaign, Exposure } from "../campaign/types.js";
import { SECONDS_PER_DAY } from "../maths/units.js";
import { formatDate } from "../time/instant.js";
import { isSignChange } from "./moon/candidate.js";
import { METRES_PER_DEG, metresPerDegEast } from "./moon/change.js";
import type { SuspectName, Trial } from "./trial.js";
import { measure, rounded, signed } from "./wording.js";

/** A trial as its user meets it. */
export interface Description {
  /** Such as `the clock at vienna`. */
  subject: string;
  setting: string;
  unit: string;
  /** Of that unit, in one of the trial's. */
  perUnit: number;
  /** What is wrong and what to change, if it is significant. */
  advice: string;
}

const HOUR_S = 3600;

/** The whole hours or days that a clock's estimate cannot be told from; 0 if there are none. */
export function wholeS({ estimate, sigma }: Trial, stepS: number): number {
  const nearestS = stepS * Math.round((estimate ?? 0) / stepS);
  // A clock in the wrong zone may be some minutes out as well.
  return Math.abs((estimate ?? 0) - nearestS) < Math.min(stepS / 2, 300 + 3 * (sigma ?? 0)) ? nearestS + 0 : 0;
}

function clockAdvice(trial: Trial, subject: string): string {
  const [estimate, sigma] = [trial.estimate ?? 0, trial.sigma ?? 0];
  const [days, hours] = [wholeS(trial, SECONDS_PER_DAY) / SECONDS_PER_DAY, wholeS(trial, HOUR_S) / HOUR_S];
  const size = Math.abs(estimate);
  const roughly =
    size < 120
      ? ""
      : size < 2 * HOUR_S
        ? `, or ${signed(estimate / 60, 10)} min,`
        : `, or ${signed(estimate / HOUR_S, 1)} h,`;
  const add = `add ${measure(estimate, sigma, "s")}${roughly} to each time`;
  if (days)
    return `${subject} is out by ${signed(days, 10)} day${Math.abs(days) > 1 ? "s" : ""}: ${add}. Check the date in exposures.csv`;
  if (hours)
    return `${subject} is out by ${signed(hours, 10)} h, as with a wrong zone or summer time: ${add}. Give the zone in the time's cell, or as time.zone in campaign.yaml`;
  return `${subject} is ${estimate < 0 ? "fast" : "slow"}: ${add}, or to clock_correction_s in exposures.csv`;
}

function siteAdvice(trial: Trial, { settings }: Campaign, first: Exposure, subject: string, key: string): string {
  const site = siteOfExposure(settings, first);
  const [estimate, sigma] = [trial.estimate ?? 0, trial.sigma ?? 0];
  const size = Math.abs(estimate) < 1e4 ? measure(estimate, sigma, "m") : measure(estimate / 1000, sigma / 1000, "km");
  if (trial.suspect === "site_height") return `${subject} is out: add ${size} to ${key}, which is ${site.heightM}`;
  const [givenDeg, perDeg, way, back] =
    trial.suspect === "site_east"
      ? [site.longitudeDeg, metresPerDegEast(site), "east", "west"]
      : [site.latitudeDeg, METRES_PER_DEG, "north", "south"];
  if (isSignChange(trial, site))
    return `${subject} has the wrong sign: ${way} is positive, so ${key} should be ${-givenDeg}`;
  const rightDeg = rounded(givenDeg + estimate / perDeg, sigma / perDeg);
  return `${subject} is out: the site lies ${size.slice(1)} ${estimate < 0 ? back : way} of the place given, so ${key} should be about ${rightDeg}, not ${givenDeg}`;
}

function dateAdvice({ shiftsS }: Trial, first: Exposure, subject: string): string {
  const { mjd } = first.clock;
  const right = formatDate(mjd + (shiftsS?.get(first.id) ?? 0) / SECONDS_PER_DAY);
  return `${subject} seem to be exchanged: the Moon fits the date ${right}, not ${formatDate(mjd)}. Write each date in exposures.csv as year-month-day`;
}

const SUBJECTS: Record<SuspectName, string> = {
  clock: "the clock",
  whole_hours: "whole hours in the clock",
  whole_days: "whole days in the date",
  day_month: "day and month in the date",
  site_east: "the site's longitude",
  site_north: "the site's latitude",
  site_height: "the site's height",
  star_epoch: "the epoch of the stars",
  star_equinox: "the equinox of the stars",
  distortion: "radial distortion",
  centre_x: "the optical centre's x",
  centre_y: "the optical centre's y",
  west_positive: "west-positive longitudes in the crater list",
  south_positive: "south-positive latitudes in the crater list",
  sigma_unit: "the unit of",
};

export function describe(trial: Trial, campaign: Campaign): Description {
  const { settings, exposures } = campaign;
  const { suspect, scope } = trial;
  const [estimate, sigma] = [trial.estimate ?? 0, trial.sigma ?? 0];
  const first = exposures.find(({ id }) => scope.ids.has(id)) ?? exposures[0];
  const subject = `${SUBJECTS[suspect]} ${trial.key ?? scope.words}`.trim();
  const keyOf = (kind: "site" | "instrument", key: string): string =>
    `${settings[`${kind}s`] && first[kind] !== undefined ? `${kind}s.${first[kind]}` : kind}.${key}`;
  const as = (setting: string, unit: string, advice: string, perUnit = 1): Description => ({
    subject,
    setting,
    unit,
    advice,
    perUnit,
  });
  switch (suspect) {
    case "clock":
      return as("clock_correction_s", "s", clockAdvice(trial, subject));
    case "whole_hours":
      return as("time.zone", "s", "");
    case "whole_days":
      return as("time", "s", "");
    case "day_month":
      return as("time", "", dateAdvice(trial, first, subject));
    case "site_east":
    case "site_north":
    case "site_height": {
      const key = keyOf(
        "site",
        { site_east: "longitude_deg", site_north: "latitude_deg", site_height: "height_m" }[suspect],
      );
      return as(key, "m", siteAdvice(trial, campaign, first, subject, key));
    }
    case "star_epoch": {
      const epochs = [...new Set([...campaign.stars.values()].map(({ epochYear }) => epochYear))];
      const right =
        epochs.length === 1 ? `, which would make it ${rounded(epochs[0] + estimate, Math.max(1, sigma))}` : "";
      const advice = `${subject} is out, since their residuals follow their proper motions: add ${measure(estimate, sigma, "years")} to stars.epoch${right}`;
      return as("stars.epoch", "yr", advice);
    }
    case "star_equinox":
      return as(
        "stars.frame",
        "yr",
        `${subject} is out by ${measure(estimate, sigma, "years")} of precession: check stars.frame, which is FK4 for a list of 1950`,
      );
    case "distortion": {
      const key = keyOf("instrument", "distortion");
      return as(
        key,
        "%",
        `${subject} stretches the field's edge by ${measure(estimate, sigma, "%")}: set ${key} to radial or auto`,
      );
    }
    case "centre_x":
    case "centre_y": {
      const { pixelMm, pixelIsNominal } = instrumentOfExposure(settings, first);
      const [unit, perMm] = pixelIsNominal && pixelMm ? ["px", 1 / pixelMm] : ["mm", 1];
      const [key, size] = [`${suspect}_${unit}`, measure(estimate * perMm, sigma * perMm, unit)];
      return as(key, unit, `${subject} is out: add ${size} to ${key} in exposures.csv`, perMm);
    }
    case "west_positive":
      return as(
        "lon_deg",
        "",
        "the crater list is a mirror image, as if its longitudes were west-positive: change the sign of lon_deg, since east is positive",
      );
    case "south_positive":
      return as(
        "lat_deg",
        "",
        "the crater list is a mirror image, as if its latitudes were south-positive: change the sign of lat_deg, since north is positive",
      );
    case "sigma_unit": {
      const key = trial.key ?? "sigma";
      const unit = key.slice(-2);
      const [wide, hint] = [
        estimate < 0,
        unit === "mm" ? "5 µm is 0.005, and pixels belong in the _px key" : "millimetres belong in the _mm key",
      ];
      return as(
        key,
        unit,
        `${key} seems to be in the wrong unit, for it is far ${wide ? "larger" : "smaller"} than the measurements' scatter: add ${signed(estimate, Math.abs(estimate) / 10)} ${unit} (${hint})`,
      );
    }
  }
}
