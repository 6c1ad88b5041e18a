const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [MINUS, POINT, ZERO] = [45, 46, 48];

/** The most bytes that `writeSingle` writes. */
export const MAX_SINGLE_BYTES = 26;

/** Writes `digits` / 10^`decimals` without trailing zeros. */
function writeScaled(out: Buffer, at: number, digits: number, decimals: number): number {
  for (; decimals > 0 && digits % 10 === 0; decimals--) digits = (digits / 10) | 0;
  let places = decimals + 1;
  while (digits >= POWERS_OF_TEN[places]) places++;
  const end = at + places + (decimals > 0 ? 1 : 0);
  for (let place = 0, to = end; place < places; place++) {
    if (place === decimals && place > 0) out[--to] = POINT;
    const rest = (digits / 10) | 0;
    out[--to] = ZERO + digits - 10 * rest;
    digits = rest;
  }
  return end;
}

/**
 * Writes a single-precision number with the fewest digits that read back as the same single, and returns where it ends.
 * `String` would give the 17 digits of a double, and `toPrecision` is too slow for millions of residuals.
 */
export function writeSingle(out: Buffer, at: number, value: number): number {
  const size = Math.abs(Math.fround(value));
  if (size === 0) return writeScaled(out, at, 0, 0);
  if (value < 0) out[at++] = MINUS;

  // Six digits cover the shorter forms too, whose zeros are dropped. Nine are always enough.
  const exponent = Math.floor(Math.log10(size));
  if (exponent >= -14 && exponent <= 5) {
    for (let decimals = 5 - exponent; ; decimals++) {
      const digits = Math.round(size * POWERS_OF_TEN[decimals]);
      if (Math.fround(digits / POWERS_OF_TEN[decimals]) === size) return writeScaled(out, at, digits | 0, decimals);
    }
  }
  for (let precision = 1; ; precision++) {
    const rounded = Number(size.toPrecision(precision));
    if (Math.fround(rounded) === size) return at + out.write(String(rounded), at);
  }
}
