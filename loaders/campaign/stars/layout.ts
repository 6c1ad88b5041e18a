import { DEGREE_UNITS, RA_UNITS } from "../table/angles.js";
import type { Table } from "../table/table.js";

/**
 * Position columns that belong together, best first. A catalogue's own position comes before one that an archive
 * computed from it; Tycho-2's mean position comes before its observed one, which has a different epoch for each star.
 */
export const POSITION_PAIRS: readonly { ra: string; dec: readonly string[] }[] = [
  { ra: "RAmdeg", dec: ["DEmdeg"] },
  { ra: "RA_ICRS", dec: ["DE_ICRS", "dec_icrs"] },
  { ra: "ra", dec: ["dec", "de", "decl", "declination"] },
  { ra: "right_ascension", dec: ["declination", "dec"] },
  { ra: "alpha", dec: ["delta"] },
  { ra: "ALPHAWIN_J2000", dec: ["DELTAWIN_J2000"] },
  { ra: "ALPHA_J2000", dec: ["DELTA_J2000"] },
  { ra: "RAJ2000", dec: ["DEJ2000", "dec_j2000"] },
  { ra: "RA2000", dec: ["DE2000", "dec2000"] },
  { ra: "RAB1950", dec: ["DEB1950", "dec_b1950"] },
  { ra: "RA1950", dec: ["DE1950", "dec1950"] },
  { ra: "_RA.icrs", dec: ["_DE.icrs"] },
  { ra: "_RAJ2000", dec: ["_DEJ2000"] },
  { ra: "_RAB1950", dec: ["_DEB1950"] },
];

/** Each angle per year and per century; VizieR writes those `a` and `ha`. */
function rates(angles: Record<string, number>): Record<string, number> {
  const spans = { yr: 1, a: 1, year: 1, cy: 100, ha: 100, hyr: 100, century: 100 };
  const entries = Object.entries(spans).flatMap(([span, years]) =>
    Object.entries(angles).map(([angle, mas]) => [`${angle}_${span}`, mas / years] as const),
  );
  return Object.fromEntries(entries);
}

const ARCS = { mas: 1, arcsec: 1000 };
/** A motion in seconds of time is one of right ascension itself, without cos δ. */
export const TIME_RATES = rates({ s: 15_000, ms: 15 });
const MOTION = { defaultUnit: "mas_yr", range: [-1e7, 1e7] } as const;

export const STAR_LAYOUT = {
  // prettier-ignore
  id: {
    names: [
      "id", "star_id", "star", "source_id", "Source", "HIP", "HR", "designation", "DR3Name", "EDR3Name", "DR2Name", "TYC",
      "TYC1", "UCAC4", "PPM", "SAO", "FK5", "FK4", "HD", "main_id", "name", "identifier", "typed_ident",
      "typed_id", "user_specified_id", "NUMBER",
    ],
    ucd: /^meta\.id;meta\.main/,
    expected: true,
  },
  ra: {
    names: POSITION_PAIRS.map(({ ra }) => ra),
    stem: "ra",
    ucd: /^pos\.eq\.ra(?:;meta\.main)?$/,
    units: RA_UNITS,
    defaultUnit: "deg",
    required: true,
  },
  dec: {
    names: [...new Set(POSITION_PAIRS.flatMap(({ dec }) => dec))],
    stem: "dec",
    ucd: /^pos\.eq\.dec(?:;meta\.main)?$/,
    units: DEGREE_UNITS,
    defaultUnit: "deg",
    required: true,
  },
  pmRa: {
    names: ["pmra", "pmra_cosdec", "pmra_cosde", "pmRA2000", "pmRA1950"],
    ucd: /^pos\.pm;pos\.eq\.ra/,
    units: { ...rates(ARCS), ...TIME_RATES },
    ...MOTION,
  },
  pmDec: {
    names: ["pmdec", "pmDE", "pmDE2000", "pmDE1950"],
    ucd: /^pos\.pm;pos\.eq\.dec/,
    units: rates(ARCS),
    ...MOTION,
  },
  parallax: {
    names: ["parallax", "Plx", "plx_value"],
    ucd: /^pos\.parallax(?:\.trig)?$/,
    units: ARCS,
    defaultUnit: "mas",
    range: [-1e4, 1e3],
  },
  mag: {
    names: ["mag", "magnitude", "Vmag", "phot_g_mean_mag", "Gmag", "Hpmag", "VTmag", "Mag V", "FLUX_V"],
    range: [-30, 100],
  },
  distance: { names: ["distance"], units: { pc: 1, kpc: 1000 }, hasLookalikes: true },
  epoch: {
    names: ["ref_epoch", "epoch", "epoch_year", "epoch_yr", "epoch_jd", "epoch_mjd", "obstime"],
    stem: "epoch",
    ucd: /^time\.epoch/,
  },
  sigma: { names: ["sigma"], units: ARCS, range: [0, 60_000] },
} as const;

export type StarTable = Table<keyof typeof STAR_LAYOUT>;
