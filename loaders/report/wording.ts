/** Stands for a number that the campaign cannot give. The sentence that would hold it is then not shown. */
const NONE = "–";

export function fixed(value: number | null | undefined, decimals = 0): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return NONE;
  const digits = Math.abs(value).toLocaleString("en", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** The decimals that keep `digits` significant digits of `value`. */
export function decimalsFor(value: number, digits: number): number {
  return value > 0 ? Math.max(0, Math.min(4, digits - 1 - Math.floor(Math.log10(value)))) : 0;
}

export function counted(count: number, noun: string): string {
  return count === 1 ? `one ${noun}` : `${fixed(count)} ${noun}s`;
}

/** In metres up to a kilometre. */
export function length(km: number | undefined): string {
  if (km === undefined) return NONE;
  return km < 0.9995
    ? `${fixed(1000 * km, decimalsFor(1000 * km, 2))}\u00a0m`
    : `${fixed(km, decimalsFor(km, 3))}\u00a0km`;
}

export function percent(fraction: number | undefined): string {
  return fraction === undefined ? NONE : `${fixed(100 * fraction)}\u00a0%`;
}

/** `19 December 2010` */
export function date(iso: string): string {
  const options = { day: "numeric", month: "long", year: "numeric", timeZone: "UTC" } as const;
  return new Date(iso.slice(0, 10)).toLocaleDateString("en-GB", options);
}

export function fileSize(bytes: number): string {
  return bytes < 1e6 ? `${fixed(Math.ceil(bytes / 1e3))}\u00a0kB` : `${fixed(bytes / 1e6, 1)}\u00a0MB`;
}
