import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError } from "../../loaders/problems.js";
import { loadAlmanac } from "../../loaders/reference/almanac.js";
import { referencePath } from "../../loaders/reference/paths.js";
import { kernelEphemeris } from "../../loaders/sky/kernels/kernel-ephemeris.js";
import { readPck } from "../../loaders/sky/kernels/pck.js";
import { readSpk } from "../../loaders/sky/kernels/spk.js";
import { buildKernel, fixed, type SegmentSpec, tdbAt } from "./build-kernel.js";

const DAY = 86400;
const spkOf = (segments: SegmentSpec[], littleEndian = true) =>
  readSpk(buildKernel("SPK", segments, littleEndian), [301]);
const shipped = (name: string) => ({ name, bytes: readFileSync(referencePath(name)) });
const closeTo = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));

describe("the shipped DE405", () => {
  const { ephemeris } = loadAlmanac();
  const at = { scale: "TDB" as const, mjd: 41000, seconds: 1234.5 };

  test("gives jplephem's Moon", () => {
    // k[0, 3] + k[3, 301], each .compute_and_differentiate(2441000.5, 1234.5 / 86400)
    expect(ephemeris.barycentricState("moon", at)).toEqual({
      positionKm: closeTo([-126652533.8702468, 69889003.08194675, 30259187.68756471], 7),
      velocityKmS: closeTo([-14.97298911588088, -24.0437226284506, -10.421446079833927], 12),
    });
  });

  test("gives Skyfield's orientation", () => {
    // planetarylib.Frame(301, segment, None).rotation_at(ts.tdb_jd(2441000.5, 1234.5 / 86400))
    expect(ephemeris.principalFromIcrs(at)).toEqual([
      closeTo([0.49325240918449653, 0.8085988537747021, 0.32073346334289465], 10),
      closeTo([-0.8697407301618754, 0.4516803769480374, 0.19883636331809812], 10),
      closeTo([0.015909843845176137, -0.3770314718353321, 0.9260637916010458], 10),
    ]);
  });

  test("resolves ten nanoseconds, thirty years from J2000", () => {
    const moon = readSpk(shipped("de405-moon.bsp"));
    const [now, later] = [0, 1e-8].map((by) => moon.barycentricState(301, { ...at, seconds: at.seconds + by }));
    // 0.24 mm, where one double of seconds would move in steps of 2.9 mm.
    expect((later.positionKm[1] - now.positionKm[1]) / (1e-8 * now.velocityKmS[1])).toBeCloseTo(1, 0);
  });

  test("covers its first and last moments, and names its dates beyond them", () => {
    expect([ephemeris.name, ephemeris.coverage]).toEqual(["DE405", "1959-12-10 to 2060-01-30"]);
    for (const [edge, outwards] of [
      [-1264248000, -1],
      [1895918400, 1],
    ]) {
      expect(ephemeris.covers(tdbAt(edge))).toBe(true);
      expect(Math.hypot(...ephemeris.barycentricState("earth", tdbAt(edge)).velocityKmS)).toBeCloseTo(30, 0);
      const beyond = tdbAt(edge + outwards);
      expect(ephemeris.covers(beyond)).toBe(false);
      expect(() => ephemeris.barycentricState("sun", beyond)).toThrow(/outside the ephemeris.*1959-12-10 to 2060/);
      expect(() => ephemeris.principalFromIcrs(beyond)).toThrow(InputError);
    }
  });

  test("has no record that the check for damage refuses", () => {
    for (let seconds = -1264248000; seconds < 1895918400; seconds += 4 * DAY) {
      for (const body of ["sun", "earth", "moon"] as const) ephemeris.barycentricState(body, tdbAt(seconds));
      ephemeris.principalFromIcrs(tdbAt(seconds));
    }
    expect(ephemeris.covers(tdbAt(0))).toBe(true);
  });
});

describe("segments", () => {
  // At x = 0.5, T = 1, 0.5, −0.5, −1 and T′ = 0, 1, 2, 0.
  const cubic = [[1, 2, 3, 4], [0, 43200, 0, 0], [5, 0, 0, 0]]; // prettier-ignore
  const expected = { positionKm: [-3.5, 21600, 5], velocityKmS: closeTo([8 / 43200, 1, 0], 14) };

  test.each([true, false])("types 2 and 3 are read, little-endian: %s", (littleEndian) => {
    const rates = [[14 / 43200, 12 / 43200, 24 / 43200, 0], [1, 0, 0, 0], [0, 0, 0, 0]]; // prettier-ignore
    for (const [type, record] of [
      [2, cubic],
      [3, [...cubic, ...rates]],
    ] as const) {
      // prettier-ignore
      const kernel = spkOf([{ target: 301, type, records: [[...record]] }], littleEndian);
      expect(kernel.barycentricState(301, tdbAt(0.75 * DAY))).toEqual(expected);
    }
  });

  test("a later segment wins where two overlap, even with another centre", () => {
    const kernel = spkOf([
      fixed(301, [1, 0, 0], { recordS: 3 * DAY }),
      fixed(399, [0, 20, 0], { recordS: 3 * DAY }),
      fixed(301, [2, 0, 0], { startS: DAY, centre: 399 }),
    ]);
    const positions = [0.5, 1.5, 2.5].map((days) => kernel.barycentricState(301, tdbAt(days * DAY)).positionKm);
    expect(positions).toEqual([[1, 0, 0], [2, 20, 0], [1, 0, 0]]); // prettier-ignore
  });

  test("segments are found beyond the first directory record, and a gap is not bridged", () => {
    const days = Array.from({ length: 60 }, (_, day) => day).filter((day) => day !== 40);
    const kernel = spkOf(days.map((day) => fixed(301, [day, 0, 0], { startS: day * DAY })));
    expect(kernel.barycentricState(301, tdbAt(59.5 * DAY)).positionKm[0]).toBe(59);
    expect(() => kernel.barycentricState(301, tdbAt(40.5 * DAY))).toThrow(
      "2000-02-11 is outside the ephemeris, which covers 2000-01-01 to 2000-02-10 and 2000-02-11 to 2000-03-01.",
    );
  });

  test("positions and angles on the ecliptic are turned to the equator", () => {
    // The ecliptic's pole is at 18h, +66° 33′ 38.552″.
    const pole = closeTo([0, -0.3977771559319137, 0.9174820620691818], 13);
    expect(spkOf([fixed(301, [0, 0, 1], { frame: 17 })]).barycentricState(301, tdbAt(5)).positionKm).toEqual(pole);
    const upright = readPck(buildKernel("PCK", [fixed(31006, [0.3, 0, 0.4], { frame: 17 })]));
    expect(upright.principalFromIcrs(tdbAt(5))[2]).toEqual(pole);
  });

  test("an angle may lose a whole turn between records", () => {
    const records = [1, 3 - 2 * Math.PI].map((middle) => [[0, 0], [0, 0], [middle, 1]]); // prettier-ignore
    const turning = readPck(buildKernel("PCK", [{ target: 31006, records }]));
    expect(turning.principalFromIcrs(tdbAt(1.5 * DAY))[0]).toEqual(closeTo([Math.cos(3), Math.sin(3), 0], 12));
  });

  test("a body that we do not need may be of any type", () => {
    const kernel = spkOf([fixed(2000001, [0, 0, 0], { type: 21 }), fixed(301, [1, 2, 3])]);
    expect(kernel.barycentricState(301, tdbAt(1)).positionKm).toEqual([1, 2, 3]);
  });
});

describe("what cannot be used is named", () => {
  const [spk, pck] = [shipped("de405-moon.bsp"), shipped("de405-moon-pa.bpc")];
  const file = (text: string) => ({ name: "k.bsp", bytes: Buffer.from(text) });
  const withFrame = (id: number) => {
    const bytes = Buffer.from(pck.bytes);
    bytes.writeInt32LE(id, 2048 + 40);
    return { name: "own/moon.bpc", bytes };
  };

  test.each([
    [
      () => spkOf([fixed(301, [0, 0, 0], { type: 13 })]),
      /made.bsp: the segment for the Moon \(body 301\) is of type 13/,
    ],
    [() => spkOf([fixed(301, [0, 0, 0], { frame: 2 })]), /relative to frame 2;/],
    [() => readPck(buildKernel("PCK", [fixed(31006, [0, 0, 0], { frame: 3 })])), /relative to frame 3;/],
    [() => readPck(buildKernel("PCK", [fixed(31006, [0, 0, 0], { type: 20 })])), /is of type 20/],
    [() => spkOf([fixed(301, [0, 0, 0], { centre: 3 })]), /no segment for the Earth-Moon barycentre/],
    [() => readSpk({ ...spk, bytes: spk.bytes.subarray(0, 5e6) }), /truncated: it has 5000000 bytes .* 7392576/],
    [() => readSpk({ ...spk, bytes: spk.bytes.subarray(0, 100) }), /truncated/],
    [() => readSpk({ ...spk, bytes: Buffer.from(spk.bytes.toString("latin1", 0, 9999).replaceAll("\r\n", "\n"), "latin1") }), /copied as text/], // prettier-ignore
    [() => readSpk(pck), /of kind PCK; expected a binary NAIF SPK/],
    [() => readPck(file("KPL/PCK\n")), /a text kernel/],
    [() => readSpk(file("<!DOCTYPE html>")), /not a kernel/],
    [() => readSpk(file("")), /empty/],
    [() => kernelEphemeris(spk, withFrame(31002)), /own\/moon.bpc: frame 31002 .* ephemeris.pa_to_me_arcsec/],
    [() => kernelEphemeris(spk, buildKernel("PCK", [fixed(3000, [0, 0, 0])]), [0, 0, 0]), /not the Moon's/],
    [() => kernelEphemeris(spk, buildKernel("PCK", [fixed(31006, [0, 0, 0], { startS: 3e9 })])), /share no date/],
  ])("%#: %s", (read, message) => {
    expect(read).toThrow(InputError);
    expect(read).toThrow(message);
  });

  test("an unknown frame is taken with its angles", () => {
    const ephemeris = kernelEphemeris(spk, withFrame(31002), [3600, 0, 0]);
    expect(ephemeris.name).toBe("DE405 with moon.bpc librations");
    // Rz(−1°): the principal x axis lies 1° east of the mean-Earth one.
    expect(ephemeris.meanEarthFromPrincipal[1][0]).toBeCloseTo(0.01745240643728351, 14);
  });
});

describe("damaged bytes", () => {
  // Straight lines through four records.
  const line = (start: number, rate: number) =>
    [0, 1, 2, 3].map((index) => [start, 0.5, -start].map((from) => [from + rate * (2 * index + 1), rate]));
  const spk = buildKernel("SPK", [
    { target: 10, records: line(5e5, 100) },
    { target: 3, records: line(1.5e8, 1e6) },
    { target: 399, centre: 3, records: line(4000, 500) },
    { target: 301, centre: 3, records: line(-3e5, 4e4) },
  ]);
  const pck = buildKernel("PCK", [{ target: 31006, records: line(0.1, 0.1) }]);
  const valuesOf = (spkBytes: Uint8Array, pckBytes: Uint8Array) => {
    try {
      const ephemeris = kernelEphemeris({ ...spk, bytes: spkBytes }, { ...pck, bytes: pckBytes });
      return [0.3, 1.3, 2.3, 3.3].flatMap((days) => [
        ...(["sun", "earth", "moon"] as const).flatMap((body) => ephemeris.barycentricState(body, tdbAt(days * DAY)).positionKm), // prettier-ignore
        ...ephemeris.principalFromIcrs(tdbAt(days * DAY)).flatMap((row) => row.map((cosine) => 1737.4 * cosine)),
      ]);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect((error as Error).message).toMatch(/^made\.b(sp|pc): \w/);
      return null;
    }
  };
  const sound = valuesOf(spk.bytes, pck.bytes)!;
  const damaged = (inSpk: boolean, change: (bytes: Buffer) => Uint8Array) =>
    inSpk ? valuesOf(change(Buffer.from(spk.bytes)), pck.bytes) : valuesOf(spk.bytes, change(Buffer.from(pck.bytes)));
  const seeded = { seed: 405, numRuns: 1500 };

  test("anywhere, give finite values or an error that names the file", () => {
    const offset = fc.oneof(fc.nat(95), fc.integer({ min: 1024, max: 1210 }), fc.integer({ min: 3072, max: 4223 }));
    const value = fc.oneof(fc.double(), fc.integer({ min: -3, max: 400 }));
    const edits = fc.array(fc.tuple(offset, fc.constantFrom(1, 4, 8), value), { minLength: 1, maxLength: 4 });
    const property = fc.property(fc.boolean(), edits, (inSpk, changes) => {
      const values = damaged(inSpk, (bytes) => {
        for (const [where, size, number] of changes) {
          const at = (where - (where % size)) % bytes.length;
          if (size === 8) bytes.writeDoubleLE(number, at);
          else if (size === 4) bytes.writeInt32LE(number | 0, at);
          else bytes[at] = number;
        }
        return bytes;
      });
      expect((values ?? []).every(Number.isFinite)).toBe(true);
    });
    fc.assert(property, seeded);
  });

  test("in the records, give an error unless they move nothing by 30 m", () => {
    const property = fc.property(fc.boolean(), fc.nat(9999), fc.integer({ min: 1, max: 255 }), (inSpk, where, mask) => {
      const values = damaged(inSpk, (bytes) => {
        bytes[3072 + (where % (bytes.length - 3072))] ^= mask;
        return bytes;
      });
      expect(Math.max(...(values ?? sound).map((value, index) => Math.abs(value - sound[index])))).toBeLessThan(0.03);
    });
    fc.assert(property, seeded);
  });

  test("cut short at any length, give an error", () => {
    for (let length = 0; length < spk.bytes.length; length += 7) {
      expect(valuesOf(spk.bytes.subarray(0, length), pck.bytes)).toBeNull();
    }
  });

  test("that make the directory or the centres loop, give an error", () => {
    const bytes = Buffer.from(spk.bytes);
    bytes.writeDoubleLE(2, 1024);
    expect(() => readSpk({ ...spk, bytes })).toThrow(/list of segments is broken/);
    expect(spkOf([fixed(301, [0, 0, 0], { centre: 3 }), fixed(3, [0, 0, 0], { centre: 301 })]).spans).toEqual([]);
  });
});
