import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";

export function written(write: (writer: ByteWriter) => void): Uint8Array {
  const writer = new ByteWriter();
  write(writer);
  return writer.getBytes();
}

const LEAST_RUN = 64;

/** Parquet's hybrid of runs and bit-packing: all in runs where those are long, and else all packed. */
export function hybrid(numbers: Int32Array, bitWidth: number): Uint8Array[] {
  const starts = runStarts(numbers, numbers.length / LEAST_RUN);
  if (starts)
    return [
      runs(
        starts.map((start, i) => [(starts[i + 1] ?? numbers.length) - start, numbers[start]]),
        bitWidth,
      ),
    ];
  const groups = Math.ceil(numbers.length / 8);
  return [written((writer) => writer.appendVarInt(2 * groups + 1)), packed(numbers, bitWidth, groups * bitWidth)];
}

/** Null if there are more than `most` after the first. */
function runStarts(numbers: Int32Array, most: number): number[] | null {
  const starts = [0];
  for (let i = 1; i < numbers.length; i++) if (numbers[i] !== numbers[i - 1] && starts.push(i) > most + 1) return null;
  return starts;
}

export const runs = (list: readonly (readonly [count: number, value: number])[], bitWidth: number): Uint8Array =>
  written((writer) => {
    for (const [count, value] of list) {
      writer.appendVarInt(2 * count);
      for (let shift = 0; shift < bitWidth; shift += 8) writer.appendUint8((value >> shift) & 0xff);
    }
  });

/** A row group's numbers need at most 17 bits, so what is pending fits an integer. */
export function packed(numbers: Int32Array, bitWidth: number, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let pending = 0;
  for (let i = 0, bits = 0, at = 0; i < numbers.length; i++) {
    pending |= numbers[i] << bits;
    for (bits += bitWidth; bits >= 8; bits -= 8, pending >>= 8) bytes[at++] = pending;
    if (bits > 0) bytes[at] = pending;
  }
  return bytes;
}
