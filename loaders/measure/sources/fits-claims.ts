import type { FitsHeader } from "../../formats/fits/header.js";
import type { Weather } from "../../sky/types.js";
import { type HeaderClaims, within } from "./claims.js";
import { fitsSite } from "./fits-site.js";
import { localZoneOf } from "./fits-stamps.js";
import { durationOf, fitsTime } from "./fits-time.js";

type Reader = (value: number, comment: string) => number | null;

const AIR_TEMPERATURES = ["AMBTEMP", "AOCAMBT", "AIRTEMP", "AMB-TEMP", "TAMBIENT", "OUTTEMP"];
/** These are often the sensor's, so their comments must name the air. */
const DOUBTFUL_TEMPERATURES = ["TELTEMP", "TEMPERAT", "TEMP"];

const celsius: Reader = (value, comment) => {
  if (/kelvin|\[K\]/i.test(comment) || value > 180) return within(value - 273.15, [-90, 60]);
  return within(/fahrenheit|\bdeg ?F\b|\[F\]/i.test(comment) ? (value - 32) / 1.8 : value, [-90, 60]);
};

const hectopascals: Reader = (value, comment) => {
  if (/sea.level|QNH/i.test(comment)) return null;
  const units: [RegExp, number][] = [
    [/mm ?Hg|torr/i, 1.333224],
    [/in(?:ches)? ?(?:of )?Hg/i, 33.8639],
    [/kPa/i, 10],
    [/\bPa\b/, 0.01],
  ];
  return within(value * (units.find(([name]) => name.test(comment))?.[1] ?? 1), [300, 1100]);
};

const fraction: Reader = (value, comment) =>
  within(value > 1 || /%|per ?cent/i.test(comment) ? value / 100 : value, [0, 1]);

function firstOf(header: FitsHeader, keywords: readonly string[], read: Reader): number | null {
  const values = keywords.map((keyword) => {
    const value = header.number(keyword);
    return value === null ? null : read(value, header.comment(keyword));
  });
  return values.find((value) => value !== null) ?? null;
}

function weatherOf(header: FitsHeader): Partial<Weather> {
  const ofAir = DOUBTFUL_TEMPERATURES.filter((keyword) => /ambient|outside|\bair\b/i.test(header.comment(keyword)));
  const weather = {
    temperatureC: firstOf(header, [...AIR_TEMPERATURES, ...ofAir], celsius),
    pressureHpa: firstOf(header, ["PRESSURE", "AOCBAROM", "AIRPRESS", "BAROMETE"], hectopascals),
    humidity: firstOf(header, ["HUMIDITY", "AOCHUM", "RELHUM", "TELHUM"], fraction),
  };
  return Object.fromEntries(Object.entries(weather).filter(([, value]) => value !== null));
}

/** `statedExposureS` is from images.csv, and outranks the header's. */
export function fitsClaims(header: FitsHeader, statedExposureS: number | null): HeaderClaims {
  const exposureS = statedExposureS ?? durationOf(header);
  const isSerial = /\bID\b|serial/i.test(header.comment("INSTRUME"));
  return {
    isFits: true,
    time: fitsTime(header, exposureS),
    site: fitsSite(header),
    localZoneS: localZoneOf(header),
    exposureS,
    weather: weatherOf(header),
    instrument:
      (!isSerial &&
        header
          .text("INSTRUME")
          ?.replace(/\p{Cc}/gu, " ")
          .slice(0, 80)) ||
      null,
    focalLengthMm: firstOf(header, ["FOCALLEN"], (mm) => within(mm, [1, 1e6])),
    pixelMm: firstOf(header, ["XPIXSZ", "PIXSIZE1", "XPIXELSZ"], (microns) => within(microns / 1000, [1e-4, 1])),
  };
}
