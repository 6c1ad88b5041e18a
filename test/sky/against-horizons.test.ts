import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { moonEphemeris, parseTime } from "../../loaders/index.js";
import { wrap180 } from "../../loaders/maths/units.js";
import { modelDeltaT } from "../../loaders/time/delta-t.js";
import { mjdOfDate } from "../../loaders/time/instant.js";
import { almanac } from "../support/campaigns.js";
import { describeWithPublic, publicPath } from "../support/paths.js";

const MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
const mjdOf = (year: string, month: string, day: string) => mjdOfDate(+year, MONTHS.indexOf(month) / 3 + 1, +day);
const linesOf = (...path: string[]) => readFileSync(publicPath(...path), "utf8").split("\n");

describeWithPublic("the Moon against JPL and NASA", () => {
  test("its topocentric place is Horizons' within 0.08″ from 1963 to 2019, once their equinox offset is removed", () => {
    const site = { longitudeDeg: -81, latitudeDeg: 29, heightM: 10 };
    const differences = linesOf("horizons", "moon_topo_airless_deltaT_1890-2026.txt").flatMap((line) => {
      const [, year, month, day] = /^ (\d{4})-(\w{3})-(\d\d) 00:00/.exec(line) ?? [];
      if (!(+year >= 1963 && +year <= 2019)) return [];
      const [, , raDeg, decDeg] = line.slice(22).trim().split(/\s+/).map(Number);
      const moon = moonEphemeris(almanac, { time: { scale: "UTC", mjd: mjdOf(year, month, day), seconds: 0 }, site });
      // Horizons' apparent right ascensions count from an older equinox, and are 0.05″ smaller.
      const eastArcsec = (wrap180(moon.raDeg - raDeg) * 3600 - 0.05) * Math.cos((decDeg * Math.PI) / 180);
      return [Math.hypot(eastArcsec, (moon.decDeg - decDeg) * 3600)];
    });
    expect(differences.length).toBeGreaterThan(2000);
    console.info(`Horizons: ${differences.length} dates, at most ${Math.max(...differences).toFixed(3)}″ apart.`);
    expect(Math.max(...differences)).toBeLessThan(0.08);
  });

  test("its geocentric librations and subsolar point are those of NASA's SVS within 0.01° through 2021", () => {
    const rows = linesOf("horizons", "svs_mooninfo_2021_6h.txt").slice(1).filter(Boolean);
    expect(rows.length).toBeGreaterThan(1400);
    for (const [day, month, year, time, , ...numbers] of rows.map((row) => row.trim().split(/\s+/))) {
      const moon = moonEphemeris(almanac, {
        time: { scale: "UTC", mjd: mjdOf(year, month, day), seconds: parseInt(time) * 3600 },
      });
      const ours = [moon.subsolarLonDeg, moon.subsolarLatDeg, moon.librationLonDeg, moon.librationLatDeg];
      ours.forEach((deg, i) => expect(Math.abs(wrap180(deg - +numbers[6 + i]))).toBeLessThan(0.01));
    }
  });

  test("ΔT before 1962 is within its stated error of the historic table", () => {
    const rows = linesOf("time", "historic_deltat.csv")
      .slice(1)
      .map((line) => line.split(",").map(Number));
    const early = rows.filter(([jd]) => jd > 2400000.5 + parseTime("1840-01-01", "UT1").mjd && jd < 2437665.5);
    expect(early.length).toBeGreaterThan(200);
    for (const [jd, deltaTS] of early) {
      const model = modelDeltaT(jd - 2400000.5)!;
      expect(Math.abs(model.deltaTS - deltaTS), `JD ${jd}`).toBeLessThan(model.errorS);
    }
  });
});
