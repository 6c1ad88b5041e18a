/** A segment of equal Chebyshev records. Each record is a list of components, and each component its coefficients. */
export interface SegmentSpec {
  target: number;
  centre?: number;
  frame?: number;
  type?: number;
  label?: string;
  startS?: number;
  recordS?: number;
  records: number[][][];
}

/** Writes a kernel as NAIF's DAF Required Reading lays it out, for the cases that no public file shows. */
export function buildKernel(kind: "SPK" | "PCK", segments: SegmentSpec[], littleEndian = true) {
  const arrays = segments.map(({ startS = 0, recordS = 86400, records }) => [
    ...records.flatMap((record, index) => [startS + (index + 0.5) * recordS, recordS / 2, ...record.flat()]),
    ...[startS, recordS, 2 + records[0].flat().length, records.length],
  ]);
  const groups = Math.ceil(segments.length / 25);
  let word = 128 * (1 + 2 * groups);
  const bytes = Buffer.alloc(8 * (word + arrays.flat().length));
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const integers = (at: number, values: number[]) =>
    values.forEach((value, index) => view.setInt32(at + 4 * index, value, littleEndian));
  const doubles = (at: number, values: number[]) =>
    values.forEach((value, index) => view.setFloat64(at + 8 * index, value, littleEndian));

  bytes.write(`DAF/${kind} `);
  integers(8, [2, kind === "SPK" ? 6 : 5]);
  integers(76, [2, 2 * groups]);
  bytes.write(littleEndian ? "LTL-IEEE" : "BIG-IEEE", 88);
  segments.forEach((segment, index) => {
    const { target, centre = 0, frame = 1, type = 2, label = "", startS = 0, recordS = 86400, records } = segment;
    const [group, slot] = [Math.floor(index / 25), index % 25];
    const base = 1024 * (1 + 2 * group);
    doubles(base, [group + 1 < groups ? 4 + 2 * group : 0, 2 * group, slot + 1]);
    doubles(base + 24 + 40 * slot, [startS, startS + records.length * recordS]);
    const ids = kind === "SPK" ? [target, centre] : [target];
    integers(base + 40 + 40 * slot, [...ids, frame, type, word + 1, word + arrays[index].length]);
    bytes.write(label.padEnd(40), base + 1024 + 40 * slot);
    doubles(8 * word, arrays[index]);
    word += arrays[index].length;
  });
  return { name: `made.${kind === "SPK" ? "bsp" : "bpc"}`, bytes };
}

/** A body that stands still for one record. */
export const fixed = (target: number, at: number[], more: Partial<SegmentSpec> = {}): SegmentSpec => ({
  target,
  records: [at.map((value) => [value])],
  ...more,
});

/** Seconds from J2000. */
export const tdbAt = (seconds: number) => ({ scale: "TDB" as const, mjd: 51544, seconds: 43200 + seconds });
