import type { Sigmas } from "../types.js";
import type { Section } from "./section.js";

export const SIGMA_KEYS = ["star_mm", "mark_mm", "crater_mm", "moon_ra_arcsec", "moon_dec_arcsec"] as const;
export type SigmaKey = (typeof SIGMA_KEYS)[number];

/** The whole-Moon errors are the paper's accuracy of the Moon's place; the rest suit a good measuring machine. */
const DEFAULTS: Record<SigmaKey, number> = {
  star_mm: 0.004,
  mark_mm: 0.002,
  crater_mm: 0.005,
  moon_ra_arcsec: 0.3,
  moon_dec_arcsec: 0.15,
};

export function sigmasOf(section: Section<SigmaKey>): Sigmas {
  const [starMm, markMm, craterMm, moonRaArcsec, moonDecArcsec] = SIGMA_KEYS.map(
    (key) => (key.endsWith("_mm") ? section.number(key, 1e-9, 10) : section.number(key, 0, 600)) ?? DEFAULTS[key],
  );
  return { starMm, markMm, craterMm, moonRaArcsec, moonDecArcsec };
}

/** Says which of the sigmas that the measurements need were not stated. */
export function noteDefaultSigmas(section: Section<SigmaKey>, needed: readonly SigmaKey[]): void {
  for (const key of needed.filter((candidate) => !section.has(candidate))) {
    const message = `${section.name(key)} is not stated, so ${DEFAULTS[key]} is assumed; the catalogue's errors rest on it`;
    section.reading.notice("default-sigma", message, section.source());
  }
}
