import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../../loaders/maths/units.js";
import { angleBetweenRad, fromSpherical, norm, product, rotate, scale, subtract } from "../../loaders/maths/vector.js";
import { loadAlmanac } from "../../loaders/reference/almanac.js";
import { referencePath } from "../../loaders/reference/paths.js";
import type { Ephemeris } from "../../loaders/sky/ephemeris.js";
import { kernelEphemeris } from "../../loaders/sky/kernels/kernel-ephemeris.js";
import { readPck } from "../../loaders/sky/kernels/pck.js";
import { readSpk } from "../../loaders/sky/kernels/spk.js";
import { instantOfMjd } from "../../loaders/time/instant.js";
import { describeWithPublic, publicPath } from "../support/paths.js";
import { buildKernel, fixed, tdbAt } from "./build-kernel.js";

const tdbOfJd = (jd: number) => instantOfMjd(jd - 2400000.5, "TDB");
const kernel = (name: string) => ({
  name,
  bytes: readFileSync(name.startsWith("de405-") ? referencePath(name) : publicPath("kernels", name)),
});
const text = (...parts: string[]) => readFileSync(publicPath(...parts), "utf8");
const pair = (spk = "de405-moon.bsp", pck = "de405-moon-pa.bpc") => kernelEphemeris(kernel(spk), kernel(pck));
const geocentricMoonKm = (ephemeris: Ephemeris, at: ReturnType<typeof tdbOfJd>) =>
  subtract(ephemeris.barycentricState("moon", at).positionKm, ephemeris.barycentricState("earth", at).positionKm);

describeWithPublic("the kernel reader against JPL", () => {
  const DE405_AU_KM = 149597870.691;
  /** Rows of date, target, centre, coordinate (1-6) and value, in au and days. */
  const testPoints = () =>
    text("kernels", "testpo.405")
      .split("EOT")[1]
      .trim()
      .split("\n")
      .map((line) => line.trim().split(/\s+/).slice(2).map(Number));

  test.each([
    ["de405-moon.bsp", { 3: 399, 10: 301, 11: 10, 12: 0, 13: 3 }, 100],
    ["de405s_bigendian.bsp", { 1: 1, 2: 2, 3: 399, 4: 4, 5: 5, 6: 6, 7: 7, 8: 8, 9: 9, 10: 301, 11: 10, 12: 0, 13: 3 }, 100], // prettier-ignore
  ])("%s gives testpo.405 to JPL's own 1e-13 au", (name, ids: Record<number, number>, atLeast) => {
    const spk = readSpk(kernel(name), Object.values(ids));
    const errors = testPoints().flatMap(([jd, target, centre, coordinate, value]) => {
      const seconds = (jd - 2451545) * 86400;
      if (!(target in ids && centre in ids && seconds >= spk.spans[0].startS && seconds <= spk.spans[0].endS))
        return [];
      const [a, b] = [target, centre].map((body) => {
        const { positionKm, velocityKmS } = spk.barycentricState(ids[body], tdbOfJd(jd));
        return [...positionKm, ...scale(velocityKmS, 86400)][coordinate - 1];
      });
      return Math.abs((a - b) / DE405_AU_KM - value);
    });
    expect(errors.length).toBeGreaterThan(atLeast);
    expect(Math.max(...errors)).toBeLessThan(1e-13);
  });

  test("the shipped librations give testpo.405's to 1e-11 rad", () => {
    const pck = readPck(kernel("de405-moon-pa.bpc"));
    const errors = testPoints()
      .filter(([jd, target]) => target === 15 && jd > 2436913 && jd < 2473488)
      .map(([jd, , , coordinate, value]) => pck.eulerAngles(tdbOfJd(jd))[coordinate - 1] * (coordinate > 3 ? 86400 : 1) - value); // prettier-ignore
    expect(errors.length).toBeGreaterThan(50);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-11);
  });

  /** Horizons' geometric Moon, from DE441. */
  const horizonsVectors = () =>
    [
      ...text("horizons", "moon_geocentric_vectors_1970-2040.txt").matchAll(
        /^([\d.]+) = A.*\s+X =(.+) Y =(.+) Z =(.+)/gm,
      ),
    ]
      .map((match) => match.slice(1).map(Number))
      .map(([jd, x, y, z]) => ({ at: tdbOfJd(jd), moonKm: scale([x, y, z], 149597870.7) }));

  test("DE405's geocentric Moon is within 30 m of Horizons' DE441 over 1970-2040", () => {
    const { ephemeris } = loadAlmanac();
    const errorsKm = horizonsVectors().map(({ at, moonKm }) => norm(subtract(geocentricMoonKm(ephemeris, at), moonKm)));
    expect(errorsKm.length).toBeGreaterThan(3000);
    expect(Math.max(...errorsKm)).toBeLessThan(0.03);
  });

  test.each([
    ["de405-moon-pa.bpc", 0.3],
    // Horizons used DE441. Skyfield's build_frame_named("MOON_ME_DE421") is up to 0.077″ from it too.
    ["moon_pa_de421_1900-2050.bpc", 0.08],
  ])("%s gives Horizons' mean-Earth pole to %f″", (pck, limitArcsec) => {
    const ephemeris = pair(undefined, pck);
    const rows = [...text("horizons", "moon_pole_ME_1970-2050.txt").matchAll(/:00 (24[\d.]+) +([\d.]+) +([\d.]+)/g)];
    const errorsArcsec = rows.map((row) => {
      const [jdUt, raDeg, decDeg] = row.slice(1).map(Number);
      // The pole moves 0.001″ a second at most, so a rough ΔT, less the light time, will do.
      const at = tdbOfJd(jdUt + Math.min(68, 40 + (jdUt - 2440587.5) / 500) / 86400);
      const pole = product(ephemeris.meanEarthFromPrincipal, ephemeris.principalFromIcrs(at))[2];
      return angleBetweenRad(pole, fromSpherical(raDeg * RAD_PER_DEG, decDeg * RAD_PER_DEG)) / RAD_PER_ARCSEC;
    });
    expect(errorsArcsec.length).toBeGreaterThan(5000);
    expect(Math.max(...errorsArcsec)).toBeLessThan(limitArcsec);
  });

  test("DE440's frame turns the retroreflectors to mean-Earth coordinates within 1 cm", () => {
    const ephemeris = kernelEphemeris(kernel("de440s-j2000.bsp"), buildKernel("PCK", [fixed(31008, [0, 0, 0])]));
    expect(ephemeris.name).toBe("DE440");
    const rows = text("surface", "llr_reflectors.csv")
      .split("\n")
      .map((line) => line.split(","));
    const metres = (row: string[]) => row.slice(2).map(Number) as [number, number, number];
    const errorsM = rows
      .filter((row) => row[1] === "ME")
      .map((row) => {
        const principal = metres(rows.find((other) => other[0] === row[0] && other[1] === "PA_DE440")!);
        return norm(subtract(rotate(ephemeris.meanEarthFromPrincipal, principal), metres(row)));
      });
    expect(errorsM).toHaveLength(4);
    expect(Math.max(...errorsM)).toBeLessThan(0.01);
  });

  test.each([
    ["de405s_bigendian.bsp", "DE405", "1997-01-01 to 2010-01-02", [0, 3e8], 1e-6],
    ["de430-2015-03-02.bsp", "DE430 with DE405 librations", "2015-02-27 to 2015-03-07", [4.785e8], 0.03],
    ["de440s-j2000.bsp", "DE440 with DE405 librations", "2000-01-01 to 2000-01-02", [0], 0.03],
    // Two segments a body, which meet at the middle time.
    [
      "de441-1969.bsp",
      "DE441 with DE405 librations",
      "1969-07-26 to 1969-08-03",
      [-9.603e8, -9.6012e8, -9.599e8],
      0.03,
    ],
  ])("%s works with the shipped librations", (spk, name, coverage, times, limitKm) => {
    const [own, standard] = [pair(spk), pair()];
    expect([own.name, own.coverage]).toEqual([name, coverage]);
    for (const at of times.map(tdbAt)) {
      expect(norm(subtract(geocentricMoonKm(own, at), geocentricMoonKm(standard, at)))).toBeLessThan(limitKm);
    }
  });

  test("DE421's librations work with the shipped positions, over the dates they share", () => {
    const { name, coverage } = pair(undefined, "moon_pa_de421_1900-2050.bpc");
    expect([name, coverage]).toEqual(["DE405 with DE421 librations", "1959-12-10 to 2051-01-01"]);
  });
});
