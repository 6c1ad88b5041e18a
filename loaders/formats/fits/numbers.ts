/** Fills `into` with the big-endian numbers of a BITPIX that start at byte `at`. */
export function readNumbers(bytes: Uint8Array, at: number, bitpix: number, into: Float64Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset + at, bytes.length - at);
  const { length } = into;
  if (bitpix === 8) for (let i = 0; i < length; i++) into[i] = view.getUint8(i);
  else if (bitpix === 16) for (let i = 0; i < length; i++) into[i] = view.getInt16(2 * i);
  else if (bitpix === 32) for (let i = 0; i < length; i++) into[i] = view.getInt32(4 * i);
  else if (bitpix === -32) for (let i = 0; i < length; i++) into[i] = view.getFloat32(4 * i);
  else if (bitpix === -64) for (let i = 0; i < length; i++) into[i] = view.getFloat64(8 * i);
  else for (let i = 0; i < length; i++) into[i] = view.getInt32(8 * i) * 2 ** 32 + view.getUint32(8 * i + 4);
}

/** Unsigned 64-bit integers, which are stored less 2^63: in doubles that offset would swallow the small ones. */
export function readUnsignedLongs(bytes: Uint8Array, at: number, into: Float64Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset + at, bytes.length - at);
  for (let i = 0; i < into.length; i++)
    into[i] = (view.getInt32(8 * i) + 2 ** 31) * 2 ** 32 + view.getUint32(8 * i + 4);
}
