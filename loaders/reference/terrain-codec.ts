// A terrain file is one deflate stream: a signed byte for each height, its difference from the plane through its three
// neighbours above and to the left, and then as 16 bits each difference that a byte cannot hold.
import { deflateSync } from "node:zlib";
import { withArena } from "../maths/pixels/arena.js";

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

/** `plain` is the inflated file. */
export function decodeHeights(plain: Buffer, columns: number, rows: number): Int16Array {
  const heights = new Int16Array(columns * rows);

  const bytes = new Uint8Array(heights.buffer);
  withArena((arena) => {
    let large = arena.put(plain.subarray(heights.length));
    const [small, row] = [arena.bytes(columns), arena.bytes(2 * columns)];
    for (let start = 0; start < heights.length; start += columns) {
      arena.bytesAt(small, columns).set(plain.subarray(start, start + columns));
      large = arena.kernel.nextHeights(row, small, large, columns, ESCAPE);
      bytes.set(arena.bytesAt(row, 2 * columns), 2 * start);
    }
  });
  return heights;
}
