import { NOMINAL_PIXEL_MM } from "../equipment.js";
import type { Sigmas } from "../types.js";
import type { Section } from "./section.js";

export const MEASURED_KINDS = ["star", "mark", "crater"] as const;
/** Limb points go with craters. */
export type MeasuredKind = (typeof MEASURED_KINDS)[number];

// prettier-ignore
export const SIGMA_KEYS = [
  "star_mm", "mark_mm", "crater_mm", "star_px", "mark_px", "crater_px", "moon_ra_arcsec", "moon_dec_arcsec", "clock_s",
  "site_m",
] as const;
export type SigmaKey = (typeof SIGMA_KEYS)[number];

/** The whole-Moon errors are the paper's accuracy of the Moon's place; the rest suit a good measuring machine. */
export const DEFAULT_SIGMAS = {
  star_mm: 0.004,
  mark_mm: 0.002,
  crater_mm: 0.005,
  moon_ra_arcsec: 0.3,
  moon_dec_arcsec: 0.15,
} as const;

/** `pixelMm` is the first instrument's. */
export function sigmasOf(section: Section<SigmaKey>, pixelMm: number | null): Sigmas {
  const whole = (key: "moon_ra_arcsec" | "moon_dec_arcsec"): number =>
    section.number(key, 0, 600) ?? DEFAULT_SIGMAS[key];
  const sigmas: Sigmas = {
    starMm: NaN,
    markMm: NaN,
    craterMm: NaN,
    moonRaArcsec: whole("moon_ra_arcsec"),
    moonDecArcsec: whole("moon_dec_arcsec"),
  };
  for (const kind of MEASURED_KINDS) {
    const [mmKey, pxKey] = [`${kind}_mm`, `${kind}_px`] as const;
    if (section.has(mmKey) && section.has(pxKey)) section.error(pxKey, `and ${mmKey} are both given; keep one`);
    const [mm, px] = [section.number(mmKey, 1e-9, 10), section.number(pxKey, 1e-7, 1000)];
    sigmas[`${kind}Mm`] = px === null ? (mm ?? DEFAULT_SIGMAS[mmKey]) : px * (pixelMm ?? NOMINAL_PIXEL_MM);
    if (px !== null) sigmas[`${kind}Px`] = px;
  }
  const [clockS, siteM] = [section.number("clock_s", 0, 3600), section.number("site_m", 0, 1e6)];
  return { ...sigmas, ...(clockS !== null && { clockS }), ...(siteM !== null && { siteM }) };
}

export function noteDefaultSigma(section: Section<SigmaKey>, key: SigmaKey, value: number): void {
  const message = `${section.name(key)} is not stated, so ${value} is assumed; the catalogue's errors rest on it`;
  section.reading.notice("default-sigma", message, section.source());
}
