// A terrain file is one deflate stream: a signed byte for each height, its difference from the plane through its three
// neighbours above and to the left, and then as 16 bits each difference that a byte cannot hold.
import { deflateSync } from "node:zlib";

const ESCAPE = -128;

export function encodeHeights(heights: Int16Array, columns: number): Uint8Array {
  const small = new Int8Array(heights.length);
  const large: number[] = [];
  const above = (at: number): number => (at < columns ? 0 : heights[at - columns]);
  for (let at = 0; at < heights.length; at++) {
    const difference = heights[at] - above(at) - (at % columns ? heights[at - 1] - above(at - 1) : 0);
    small[at] = Math.abs(difference) < -ESCAPE ? difference : ESCAPE;
    if (small[at] === ESCAPE) large.push(difference);
  }
  const tail = Buffer.alloc(2 * large.length);
  large.forEach((difference, i) => tail.writeInt16LE(difference, 2 * i));
  // Strategy 2 is Huffman codes alone: differences are noise, and repeats would only lengthen the file.
  return deflateSync(Buffer.concat([new Uint8Array(small.buffer), tail]), { strategy: 2 });
}

/** Returns how many bytes of `large` have now been used. */
function decodeRow(small: Int8Array, large: DataView, used: number, heights: Int16Array, start: number, columns: number): number {
  // The first row has zeros above it, which it finds in itself.
  const up = start === 0 ? 0 : columns;
  for (let at = start, rise = 0; at < start + columns; at++) {
    const difference = small[at];
    rise = (rise + (difference === ESCAPE ? large.getInt16((used += 2) - 2, true) : difference)) | 0;
    heights[at] = heights[at - up] + rise;
  }
  return used;
}

/** `plain` is the inflated file. */
export function decodeHeights(plain: Buffer, columns: number, rows: number): Int16Array {
  const heights = new Int16Array(columns * rows);

  const small = new Int8Array(plain.buffer, plain.byteOffset, heights.length);
  const large = new DataView(plain.buffer, plain.byteOffset + heights.length);
  for (let start = 0, used = 0; start < heights.length; start += columns)
    used = decodeRow(small, large, used, heights, start, columns);
  return heights;
}
