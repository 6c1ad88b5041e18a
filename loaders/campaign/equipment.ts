import type { Exposure, Instrument, Settings, Sigmas, Site } from "./types.js";

/** Gives an instrument known only in pixels its millimetres. No result in arcseconds or kilometres depends on it. */
export const NOMINAL_PIXEL_MM = 0.005;

export function siteOfExposure({ site, sites }: Settings, exposure: Pick<Exposure, "site">): Site {
  return (exposure.site !== undefined && sites?.get(exposure.site)) || site;
}

export function instrumentOfExposure(
  { instrument, instruments }: Settings,
  exposure: Pick<Exposure, "instrument">,
): Instrument {
  return (exposure.instrument !== undefined && instruments?.get(exposure.instrument)) || instrument;
}

/** The campaign's sigmas, with those given in pixels turned to the millimetres of this exposure's instrument. */
export function sigmasOfExposure(settings: Settings, exposure: Pick<Exposure, "instrument">): Sigmas {
  const { sigma } = settings;
  const pixelMm = instrumentOfExposure(settings, exposure).pixelMm ?? NOMINAL_PIXEL_MM;
  const inMm = (px: number | undefined, mm: number): number => (px === undefined ? mm : px * pixelMm);
  return {
    ...sigma,
    starMm: inMm(sigma.starPx, sigma.starMm),
    markMm: inMm(sigma.markPx, sigma.markMm),
    craterMm: inMm(sigma.craterPx, sigma.craterMm),
  };
}
