import { readFileSync } from "node:fs";
import { csvParse } from "d3-dsv";
import { expect, test } from "vitest";
import { plateConstants } from "../../loaders/index.js";
import { RAD_PER_ARCSEC } from "../../loaders/maths/units.js";
import { rms } from "../support/campaigns.js";
import { describeWithPublic, publicPath } from "../support/paths.js";

const sexagesimal = (text: string) => text.split(/[ :]/).reduce((sum, part, i) => sum + part / 60 ** i, 0);
const place = (ra: string, dec: string) => ({ raDeg: 15 * sexagesimal(ra), decDeg: sexagesimal(dec) });
const rowsIn = (file: string) =>
  csvParse(readFileSync(publicPath("plates", file), "utf8").replace(/^#.*\n/gm, "")) as any[];

describeWithPublic("Turner's method against published solutions", () => {
  test("ASTROM's six constants and residuals", () => {
    const rows = rowsIn("starlink_astrom_t1_solution.csv");
    const stars = (ra: string, dec: string) =>
      rows.map((row) => ({ ...place(row[ra], row[dec]), x: +row.x, y: +row.y }));
    // The constants hold in the plate's own equinox: erfa.pmat76 takes its J2000 centre to this one at J1998.47.
    const { constants, residualsArcsec } = plateConstants(stars("ra_in", "dec_in"), {
      raDeg: 261.79846481,
      decDeg: 74.33681596,
    })!;
    const published = [-0.3769997e-7, -0.1606865e-5, 0.3284061e-2, -0.1605967e-5, 0.2803642e-7, 0.1568243e-2];
    published.forEach((value, i) => expect(Math.abs(constants[i] - value)).toBeLessThan(i % 3 === 2 ? 1e-9 : 1e-12));
    rows.forEach((row, i) => {
      expect(Math.abs(residualsArcsec[i][0] - row.dX6)).toBeLessThan(0.001);
      expect(Math.abs(residualsArcsec[i][1] - row.dY6)).toBeLessThan(0.001);
    });
  });

  test("IRAF ccmap's tangent point, scales and residuals", () => {
    const rows = rowsIn("iraf_ccmap_m51_solution.csv");
    const stars = rows.map((row) => ({ ...place(row.ra, row.dec), x: +row.x, y: +row.y }));
    const { centre, constants, residualsArcsec } = plateConstants(stars, { x: 318.735, y: 273.9 })!;
    const published = place("13:29:48.129", "47:11:53.37");
    expect(Math.abs(centre.raDeg - published.raDeg) * 3600).toBeLessThan(0.015);
    expect(Math.abs(centre.decDeg - published.decDeg) * 3600).toBeLessThan(0.01);
    expect(Math.hypot(constants[0], constants[3]) / RAD_PER_ARCSEC).toBeCloseTo(0.764, 3);
    expect(Math.hypot(constants[1], constants[4]) / RAD_PER_ARCSEC).toBeCloseTo(0.767, 3);
    // IRAF's residuals have the other sign, and its rms divides by n − 1.
    rows.forEach((row, i) => {
      expect(Math.abs(residualsArcsec[i][0] + +row.dra)).toBeLessThan(0.002);
      expect(Math.abs(residualsArcsec[i][1] + +row.ddec)).toBeLessThan(0.002);
    });
    expect(rms(residualsArcsec.map(([x]) => x)) * Math.sqrt(5 / 4)).toBeCloseTo(0.229, 3);
    expect(rms(residualsArcsec.map(([, y]) => y)) * Math.sqrt(5 / 4)).toBeCloseTo(0.241, 3);
  });
});

test("stars in a line, or too few, give no constants", () => {
  const stars = [0, 1, 2, 3].map((i) => ({ raDeg: 10 + 0.1 * i, decDeg: 5 + 0.01 * i * i, x: i, y: 2 * i }));
  expect(plateConstants(stars, { x: 1, y: 1 })).toBeNull();
  expect(plateConstants(stars.slice(0, 2), { raDeg: 10, decDeg: 5 })).toBeNull();
});
