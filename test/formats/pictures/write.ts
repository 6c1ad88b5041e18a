// Writers of small picture files, straight from the formats' specifications, so that no test leans on the reader.
import { deflateSync, gzipSync } from "node:zlib";

export type Cards = Record<string, string | number | boolean | [string | number, string]>;

const padded = (bytes: Buffer, fill: number) =>
  Buffer.concat([bytes, Buffer.alloc((2880 - (bytes.length % 2880)) % 2880, fill)]);

export function fitsHeader(cards: Cards, lines: string[] = []) {
  const all = Object.entries(cards).map(([keyword, card]) => {
    const [value, comment] = Array.isArray(card) ? card : [card];
    const text = typeof value === "string" ? `'${value}'` : typeof value === "boolean" ? (value ? "T" : "F") : value;
    return `${keyword.padEnd(8)}= ${text}${comment ? ` / ${comment}` : ""}`;
  });
  return padded(
    Buffer.from([...all, ...lines, "END"].map((line) => line.padEnd(80).slice(0, 80)).join(""), "latin1"),
    32,
  );
}

const FITS_TYPES: Record<number, string> = {
  8: "Uint8",
  16: "Int16",
  32: "Int32",
  64: "BigInt64",
  [-32]: "Float32",
  [-64]: "Float64",
};

function halfOf(value: number) {
  const exponent = Math.max(-14, Math.floor(Math.log2(value)));
  return ((exponent + 14) << 10) + Math.round(value * 2 ** (10 - exponent));
}

function packed(type: string, values: ArrayLike<number>, little: boolean) {
  const size = Number(/\d+/.exec(type)) / 8;
  const view: any = new DataView(new ArrayBuffer(size * values.length));
  for (let i = 0; i < values.length; i++) {
    if (type === "Float16") view.setUint16(2 * i, halfOf(values[i]), little);
    else view[`set${type}`](i * size, type.startsWith("Big") ? BigInt(values[i]) : values[i], little);
  }
  return Buffer.from(view.buffer);
}

/** One unit, with the values as they are stored. With XTENSION among the cards it is an extension. */
export function fitsOf(
  bitpix: number,
  axes: number[],
  stored: ArrayLike<number>,
  cards: Cards = {},
  lines: string[] = [],
) {
  const first: Cards = cards.XTENSION ? { XTENSION: cards.XTENSION } : { SIMPLE: true };
  const lengths = Object.fromEntries(axes.map((length, axis) => [`NAXIS${axis + 1}`, length]));
  const header = fitsHeader({ ...first, BITPIX: bitpix, NAXIS: axes.length, ...lengths, ...cards }, lines);
  return Buffer.concat([header, padded(packed(FITS_TYPES[bitpix], stored, false), 0)]);
}

/** Text is ASCII, a list is SHORT, and an object names its type. A Buffer, or directories, are pointed to. */
type TagValue =
  | string
  | number[]
  | { long: number[] }
  | { rational: number[] }
  | { byte: number[] }
  | { undefined: Buffer }
  | { at: Buffer }
  | { directory: Directory };
export type Directory = Record<number, TagValue>;

/** A classic TIFF of these pages, which is also what an EXIF block is. */
export function tiffOf(pages: Directory[], little = true) {
  const parts = [Buffer.from(little ? "II*\0\0\0\0\0" : "MM\0*\0\0\0\0", "latin1")];
  const numbers = (type: string, values: number[]) => packed(type, values, little);
  const append = (bytes: Buffer) => {
    const at = parts.reduce((sum, part) => sum + part.length, 0);
    parts.push(bytes, Buffer.alloc(bytes.length % 2));
    return at;
  };
  const encode = (value: TagValue): [type: number, count: number, bytes: Buffer] => {
    if (typeof value === "string") return [2, value.length + 1, Buffer.from(`${value}\0`)];
    if (Array.isArray(value)) return [3, value.length, numbers("Uint16", value)];
    if ("long" in value) return [4, value.long.length, numbers("Uint32", value.long)];
    if ("byte" in value) return [1, value.byte.length, Buffer.from(value.byte)];
    if ("undefined" in value) return [7, value.undefined.length, value.undefined];
    if ("rational" in value)
      return [
        5,
        value.rational.length,
        numbers(
          "Uint32",
          value.rational.flatMap((each) => [Math.round(each * 1e4), 1e4]),
        ),
      ];
    return encode({ long: ["at" in value ? append(value.at) : write(value.directory, 0)] });
  };
  const write = (directory: Directory, next: number): number => {
    const entries = Object.entries(directory).map(([tag, value]) => {
      const [type, count, bytes] = encode(value);
      const field = bytes.length > 4 ? numbers("Uint32", [append(bytes)]) : Buffer.concat([bytes], 4);
      return Buffer.concat([numbers("Uint16", [Number(tag), type]), numbers("Uint32", [count]), field]);
    });
    return append(Buffer.concat([numbers("Uint16", [entries.length]), ...entries, numbers("Uint32", [next])]));
  };
  numbers("Uint32", [pages.reduceRight((next, page) => write(page, next), 0)]).copy(parts[0], 4);
  return Buffer.concat(parts);
}

/** A page of one strip. `type` is a DataView's, or `Float16`. */
export function tiffPage(
  width: number,
  height: number,
  type: string,
  samples: ArrayLike<number>,
  little = true,
): Directory {
  const channels = samples.length / (width * height);
  const data = packed(type, samples, little);
  const each = (value: number) => new Array(channels).fill(value);
  return {
    256: { long: [width] },
    257: { long: [height] },
    258: each(Number(/\d+/.exec(type))),
    259: [1],
    262: [channels < 3 ? 1 : 2],
    273: { at: data },
    277: [channels],
    278: { long: [height] },
    279: { long: [data.length] },
    ...(channels % 2 === 0 && { 338: [2] }),
    339: each(type.startsWith("Float") ? 3 : type.startsWith("Int") ? 2 : 1),
  };
}

/** gzip's trailer holds the same sum, in the other byte order. */
const crc32 = (bytes: Buffer) => gzipSync(bytes).subarray(-8, -4).reverse();

export function pngChunk(type: string, data: Buffer | string) {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.concat([packed("Uint32", [body.length - 4], false), body, crc32(body)]);
}

/** `before` and `after` are chunks on either side of the pixels. A PLTE among the first makes the samples indices. */
export function pngOf(
  width: number,
  height: number,
  bits: 8 | 16,
  samples: ArrayLike<number>,
  { before = [] as Buffer[], after = [] as Buffer[] } = {},
) {
  const data = packed(`Uint${bits}`, samples, false);
  const stride = data.length / height;
  const rows = Array.from({ length: height }, (_, y) => [Buffer.alloc(1), data.subarray(y * stride, (y + 1) * stride)]);
  const colourType = before.some((chunk) => chunk.includes("PLTE"))
    ? 3
    : [0, 4, 2, 6][samples.length / (width * height) - 1];
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    pngChunk(
      "IHDR",
      Buffer.concat([packed("Uint32", [width, height], false), Buffer.from([bits, colourType, 0, 0, 0])]),
    ),
    ...before,
    pngChunk("IDAT", deflateSync(Buffer.concat(rows.flat()))),
    ...after,
    pngChunk("IEND", ""),
  ]);
}

/** The JPEG with an APP1 segment after its start. */
export function withSegment(jpeg: Buffer, heading: string, body: Buffer | string) {
  const data = Buffer.concat([Buffer.from(heading), Buffer.from(body)]);
  return Buffer.concat([
    jpeg.subarray(0, 2),
    Buffer.from([0xff, 0xe1]),
    packed("Uint16", [data.length + 2], false),
    data,
    jpeg.subarray(2),
  ]);
}

export const withExif = (jpeg: Buffer, directory: Directory) => withSegment(jpeg, "Exif\0\0", tiffOf([directory]));

/** The same every time, from 0 to `most`. */
export function noise(length: number, most: number, seed = 1) {
  return Array.from({ length }, () => (seed = (seed * 48271) % 2147483647) % (most + 1));
}
