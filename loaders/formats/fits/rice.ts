/** By bytes a pixel: how many bits state a block's split. */
const SPLIT_BITS: Record<number, number> = { 1: 3, 2: 4, 4: 5 };
/** By bytes a pixel: the split that means "stored whole". */
const WHOLE_SPLIT: Record<number, number> = { 1: 6, 2: 14, 4: 25 };

/**
 * Undoes Rice coding (FITS standard 4.0, section 10.4.1): each pixel's difference from the last, its sign folded into
 * the lowest bit, as a run of zeros for its high part and `split` plain bits. False if the bytes run out.
 */
export function decodeRice(bytes: Uint8Array, pixelBytes: number, blockSize: number, into: Float64Array): boolean {
  const pixelBits = 8 * pixelBytes;
  const spareBits = 32 - pixelBits;
  const endBit = 8 * bytes.length;
  let bit = 0;
  /** The next 25 bits or more, at the top of a word. */
  const peek = (): number => {
    const at = bit >>> 3;
    const word =
      at + 3 < bytes.length
        ? (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]
        : ((bytes[at] ?? 0) << 24) | ((bytes[at + 1] ?? 0) << 16) | ((bytes[at + 2] ?? 0) << 8);
    return word << (bit & 7);
  };
  const take = (count: number): number => {
    const value = count === 0 ? 0 : peek() >>> (32 - count);
    bit += count;
    return value;
  };
  const takeWhole = (): number => (pixelBytes === 4 ? (take(16) << 16) | take(16) : take(pixelBits));

  let last = takeWhole();
  for (let i = 0; i < into.length;) {
    const split = take(SPLIT_BITS[pixelBytes]) - 1;
    if (split > WHOLE_SPLIT[pixelBytes] || bit > endBit) return false;
    const whole = split === WHOLE_SPLIT[pixelBytes];
    for (const end = Math.min(into.length, i + blockSize); i < end; i++) {
      let folded = 0;
      if (whole) folded = takeWhole();
      else if (split >= 0) {
        let zeros: number;
        while ((zeros = Math.clz32(peek())) > 24) {
          if ((bit += 24) > endBit) return false;
          folded += 24;
        }
        bit += zeros + 1;
        folded = ((folded + zeros) << split) | take(split);
      }
      last = (last + ((folded >>> 1) ^ -(folded & 1))) | 0;
      into[i] = pixelBytes === 1 ? last & 0xff : (last << spareBits) >> spareBits;
    }
  }
  return bit <= endBit;
}
