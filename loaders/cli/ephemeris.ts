import { type Command, InvalidArgumentError } from "commander";
import type { Site } from "../campaign/types.js";
import { MOON_RADIUS_KM } from "../maths/units.js";
import { isRadiusKm } from "../sky/arguments.js";
import type { Selenographic } from "../sky/moon.js";
import { formatInstant } from "../time/instant.js";
import { printLines, printProblems } from "./print.js";
import { numberOf, siteOf } from "./values.js";

interface Flags {
  time: string;
  site?: Site;
  point?: Selenographic;
  earthOrientation?: string;
  json?: boolean;
}

function pointOf(text: string): Selenographic {
  const [lonDeg, latDeg, radiusKm = MOON_RADIUS_KM, ...rest] = text.split(",").map(numberOf);
  if (rest.length === 0 && Math.abs(lonDeg) <= 360 && Math.abs(latDeg) <= 90 && isRadiusKm(radiusKm))
    return { lonDeg, latDeg, radiusKm };
  throw new InvalidArgumentError(
    "Expected LON,LAT,RADIUS_KM in degrees east, degrees north and kilometres from the centre, such as -5.2,-3.2,1737.4.",
  );
}

async function run({ time: typed, site, point, earthOrientation, json }: Flags): Promise<void> {
  const [{ parseTime }, { loadAlmanac }, { moonEphemeris }] = await Promise.all([
    import("../campaign/parse/time.js"),
    import("../reference/almanac.js"),
    import("../sky/places.js"),
  ]);
  const time = parseTime(typed, "UTC");
  const almanac = loadAlmanac({ time: { earthOrientationPath: earthOrientation ?? null } });
  const moon = moonEphemeris(almanac, { time, site, point });
  const result = {
    utc: formatInstant(time),
    tt_mjd: moon.ttMjd,
    delta_t_s: moon.deltaTS,
    ra_deg: moon.raDeg,
    dec_deg: moon.decDeg,
    zenith_distance_deg: moon.zenithDistanceDeg,
    distance_km: moon.distanceKm,
    radius_arcsec: moon.radiusArcsec,
    libration_lon_deg: moon.librationLonDeg,
    libration_lat_deg: moon.librationLatDeg,
    subsolar_lon_deg: moon.subsolarLonDeg,
    subsolar_lat_deg: moon.subsolarLatDeg,
    phase_angle_deg: moon.phaseAngleDeg,
    ephemeris: almanac.ephemeris.name,
  };
  printProblems(moon.problems);
  const lines = Object.entries(result)
    .filter(([, value]) => value !== null)
    .map(
      ([name, value]) =>
        `${name.padEnd(21)}${typeof value === "number" ? value.toFixed(/_(deg|mjd)$/.test(name) ? 7 : 4) : value}`,
    );
  printLines(json ? [JSON.stringify(result, null, 2)] : lines);
}

export function addEphemeris(program: Command): void {
  program
    .command("ephemeris")
    .summary("print the Moon's place and librations at one moment")
    .description(
      "Prints the apparent, airless place of the Moon or of a point on it (true equator and equinox of date), " +
        "with the librations and the subsolar point of its centre (mean-Earth frame, east positive).",
    )
    .requiredOption("--time <utc>", "the moment, such as 1971-12-31T01:03:36.5; UTC unless it names a zone")
    .option("--site <lon,lat,height_m>", "the observer, east positive (default: the Earth's centre)", siteOf)
    .option("--point <lon,lat,radius_km>", "a point on the Moon, mean-Earth frame (default: its centre)", pointOf)
    .option(
      "--earth-orientation <file>",
      "an IERS finals2000A or C04 file, for dates that the shipped table only forecasts, or later",
    )
    .option("--json", "print one JSON object")
    .addHelpText("after", "\nExample:\n  selenet ephemeris --time 2010-12-20T01:42:29 --site=-74.65,40.35,50 --json")
    .action(run);
}
