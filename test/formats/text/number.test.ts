import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseNumber, plainNumber } from "../../../loaders/formats/text/number.js";
import { InputError } from "../../../loaders/problems.js";
import { from, outcome, SEEDED } from "../../support/texts.js";

describe("numbers", () => {
  it.each([
    ["12.5", 12.5],
    ["12,5", 12.5],
    ["−0.25", -0.25],
    ["+.5", 0.5],
    [" 7. ", 7],
    ["1,5E-3", 0.0015],
    ["1.5D2", 150],
    ["3,934.21", 3934.21],
    ["3.934,21", 3934.21],
    ["3\u00a0934,21", 3934.21],
    ["3'934.21", 3934.21],
    ["0,004", 0.004],
    ["1.234", 1.234],
  ])("%s is %d", (text, value) => expect(parseNumber(text)).toBe(value));

  it.each(["", "abc", "NaN", "Infinity", "0x10", "1e999", "1.2.3", "12 5", "1,23,456.5", "12.5mm", "--5", "1_000"])(
    "%j is refused",
    (text) => expect(() => parseNumber(text)).toThrow(InputError),
  );

  it("1,234 needs the decimal mark", () => {
    expect(() => parseNumber("1,234")).toThrow(/1\.234 or 1234.*decimal_mark/);
    expect([parseNumber("1,234", ","), parseNumber("1,234", "."), parseNumber("1.234", ",")]).toEqual([
      1.234, 1234, 1234,
    ]);
  });

  it("any double comes back exactly, with either mark", () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        expect(parseNumber(String(value)) + 0).toBe(value + 0);
        expect(parseNumber(String(value).replace(".", ","), ",") + 0).toBe(value + 0);
      }),
      SEEDED,
    );
  });

  it("the fast path agrees with the language to the last bit", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^-?\d{1,7}\.\d{0,8}$/), (text) => {
        expect(plainNumber(text, 0, text.length, ".")).toBe(Number(text));
      }),
      SEEDED,
    );
  });

  it("any text gives a finite number or a clear error", () => {
    fc.assert(
      fc.property(fc.oneof(from([..."0019.,-+e '−"]), fc.string({ unit: "binary" })), (text) => {
        expect(Number.isFinite(outcome(() => parseNumber(text)) ?? 0)).toBe(true);
      }),
      SEEDED,
    );
  });
});
