import type { Star } from "../sky/types.js";
import { shippedRows } from "./shipped-rows.js";

/** The zodiac's stars to ninth magnitude. */
export function shippedStarList(): Star[] {
  return shippedRows("zodiac-stars.csv").map(([id, ra, dec, raMotion, decMotion, parallax, mag]) => ({
    id,
    frame: "ICRS",
    epochYear: 2000,
    raDeg: Number(ra),
    decDeg: Number(dec),
    properMotion: { raMasYr: Number(raMotion), decMasYr: Number(decMotion) },
    parallaxMas: Math.max(0, Number(parallax)),
    sigmaMas: 0,
    mag: Number(mag),
  }));
}
