/** A unit's size in degrees, seconds, metres and pascals, and the powers of those that make it. */
export interface Unit {
  size: number;
  dimension: string;
}

const [ANGLE, TIME, LENGTH, PRESSURE] = [0, 1, 2, 3];
const YEAR_S = 365.25 * 86400;
const PARSEC_M = 3.085677581491e16;

// prettier-ignore
const BASES: [base: number, sizes: Record<string, number>][] = [
  [ANGLE, {
    deg: 1, degree: 1, degrees: 1, rad: 180 / Math.PI, hourangle: 15, arcmin: 1 / 60, arcsec: 1 / 3600, mas: 1 / 3.6e6,
    marcsec: 1 / 3.6e6, uas: 1 / 3.6e9, uarcsec: 1 / 3.6e9,
  }],
  [TIME, {
    s: 1, sec: 1, ms: 1e-3, us: 1e-6, ns: 1e-9, min: 60, h: 3600, d: 86400, day: 86400, yr: YEAR_S, a: YEAR_S,
    year: YEAR_S, cy: 100 * YEAR_S,
  }],
  [LENGTH, { m: 1, km: 1e3, cm: 1e-2, mm: 1e-3, um: 1e-6, micron: 1e-6, pc: PARSEC_M, kpc: 1e3 * PARSEC_M }],
  [PRESSURE, { Pa: 1, hPa: 100, kPa: 1e3, bar: 1e5, mbar: 100, Torr: 133.3224 }],
];
const SYMBOLS = new Map(
  BASES.flatMap(([base, sizes]) => Object.entries(sizes).map(([symbol, size]) => [symbol, { base, size }] as const)),
);
const FACTOR = /^(?:10(?:\*\*|\^|(?=[+-]))\(?([+-]?\d+)\)?|(\d+(?:\.\d+)?(?:e[+-]?\d+)?))[ *.]*/i;
const TERM = /([ *.]*|\s*\/\s*)([a-z]+)(?:(?:\*\*|\^)?\(?([+-]?\d)\)?)?/giy;

/** A unit as FITS, VOTable, VizieR or astropy writes it, such as `0.1mas`, `deg / yr` or `10**-3 arcsec.a-1`. */
export function parseUnit(text: string): Unit | null {
  const typed = text.trim().replace(/[µμ]/g, "u");
  const [factor = "", power, digits] = FACTOR.exec(typed) ?? [];
  let size = power ? Number(`1e${power}`) : Number(digits ?? 1);
  const powers = BASES.map(() => 0);
  let length = factor.length;
  for (const [term, joint, symbol, exponent = 1] of typed.slice(length).matchAll(TERM)) {
    const known = SYMBOLS.get(symbol);
    if (!known) return null;
    const signed = Number(exponent) * (joint.includes("/") ? -1 : 1);
    size *= known.size ** signed;
    powers[known.base] += signed;
    length += term.length;
  }
  return length > factor.length && length === typed.length && size > 0 ? { size, dimension: powers.join() } : null;
}

/** How many of `other` make one `unit`. Null unless both are known and measure the same thing. */
export function unitRatio(unit: string, other: string): number | null {
  const [from, to] = [parseUnit(unit), parseUnit(other)];
  return from && to && from.dimension === to.dimension ? from.size / to.size : null;
}
