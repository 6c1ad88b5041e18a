const RANDOM_COUNT = 10000;
/** Under SUBTRACTIVE_DITHER_2 an exact zero is kept as this. */
const KEPT_ZERO = -2147483646;

let randoms: Float32Array | undefined;

/** Park and Miller's sequence in single precision, as the FITS standard 4.0 prescribes in its appendix I. */
function randomSequence(): Float32Array {
  let seed = 1;
  return Float32Array.from({ length: RANDOM_COUNT }, () => (seed = (16807 * seed) % 2147483647) / 2147483647);
}

/** How one tile's floats were rounded to integers. */
export interface Quantising {
  /** ZQUANTIZ */
  method: string;
  scale: number;
  zero: number;
  blank: number | null;
  /** The tile's number from 0, plus ZDITHER0 less 1. */
  seed: number;
}

/** Turns a tile's integers back into floats, in place (section 10.2). */
export function unquantise(tile: Float64Array, { method, scale, zero, blank, seed }: Quantising): void {
  const sequence = (randoms ??= randomSequence());
  const [dithered, keepsZero] = [method.startsWith("SUBTRACTIVE_DITHER"), method === "SUBTRACTIVE_DITHER_2"];
  let start = (seed + RANDOM_COUNT) % RANDOM_COUNT;
  let next = Math.floor(sequence[start] * 500);
  for (let i = 0; i < tile.length; i++) {
    if (tile[i] === blank) tile[i] = NaN;
    else if (keepsZero && tile[i] === KEPT_ZERO) tile[i] = 0;
    else tile[i] = (dithered ? tile[i] - sequence[next] + 0.5 : tile[i]) * scale + zero;
    if (++next === RANDOM_COUNT) {
      start = (start + 1) % RANDOM_COUNT;
      next = Math.floor(sequence[start] * 500);
    }
  }
}
