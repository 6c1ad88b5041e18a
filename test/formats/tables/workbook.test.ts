import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { Matcher } from "../../../loaders/formats/tables/layout.js";
import { readRawTable } from "../../../loaders/formats/tables/read.js";
import { campaigns, fixture, messages } from "../../campaign/support.js";

const { read, errors, warnings, expectSame } = campaigns();
const log = (ending: string, bytes: Uint8Array) => ({ "exposures.csv": null, [`exposures.${ending}`]: bytes });
const rewritten = (rename: (name: string) => string, edit = (text: string) => text) =>
  zipSync(
    Object.fromEntries(
      Object.entries(unzipSync(fixture("exposures-1904.xlsx"))).map(([name, bytes]) => [
        rename(name),
        strToU8(edit(strFromU8(bytes))),
      ]),
    ),
  );

describe("an .xlsx from any writer", () => {
  it("may name its parts with backslashes, or in capitals", () => {
    expectSame(
      log(
        "xlsx",
        rewritten((name) => name.replaceAll("/", "\\")),
      ),
    );
    expectSame(
      log(
        "xlsx",
        rewritten((name) => name.toUpperCase()),
      ),
    );
  });

  it("may call its workbook anything", () => {
    const rename = (text: string) => text.replace("workbook.xml", "main.xml");
    expectSame(log("xlsx", rewritten(rename, rename)));
  });

  it("draws the warning on whole seconds that CSV does", () => {
    expect(warnings(log("xlsx", fixture("declared/log-whole-seconds.xlsx")))).toEqual(
      messages(/no time here is finer than "1970-11-18T01:17:50"/),
    );
  });

  it("is refused where a formula holds only its placeholder", () => {
    expect(errors(log("xlsx", fixture("declared/log-formula.xlsx")))).toEqual(
      messages(/clock_correction_s is a formula that was never calculated.*7 rows/),
    );
  });

  it("is refused where one digit has changed since it was zipped", () => {
    const stored = Buffer.from(zipSync(unzipSync(fixture("exposures-1904.xlsx")), { level: 0 }));
    stored.write("801.3", stored.indexOf("801.2"));
    expect(errors(log("xlsx", stored))).toEqual(messages(/the workbook is damaged/));
  });
});

describe("an .ods", () => {
  it("from LibreOffice gives its times to the millisecond that they show", () => {
    const [first] = read(log("ods", fixture("declared/log.ods"))).exposures;
    expect(first).toMatchObject({
      id: "K1",
      clockCorrectionS: 1.015,
      clock: { mjd: 40908, seconds: expect.closeTo(4670.9797, 3) },
    });
  });

  it("repeats and merges cells, and passes over hidden sheets", () => {
    const cell = (text: string, more = "") => `<t:table-cell ${more}><p>${text}</p></t:table-cell>`;
    const sheet = (more: string, ...rows: string[]) =>
      `<t:table ${more}>${rows.map((row) => `<t:table-row>${row}</t:table-row>`).join("")}</t:table>`;
    const header = ["a", "b", "c"].map((name) => cell(name)).join("");
    const flat = `<?xml version="1.0"?><office:document><s:style s:name="off"><s:table-properties t:display="false"/></s:style>
      ${sheet('t:style-name="off"', header, cell("hidden"))}
      ${sheet(
        "",
        header,
        cell('x<text:s text:c="2"/>y', 't:number-rows-spanned="2"') +
          cell("1,5", 'o:value-type="float" o:value="1.52" t:number-columns-repeated="2"'),
        `<t:covered-table-cell/>${cell("1:02", 'o:value-type="time" o:time-value="PT01H02M03.5S"')}<t:table-cell t:number-columns-repeated="16000"/>`,
      )}</office:document>`;
    const { grid } = readRawTable(Buffer.from(flat), new Matcher({ a: { names: ["a"] } }), "a.fods");
    expect([grid.rowCount, grid.cells(0), grid.cells(1)]).toEqual([
      2,
      ["x  y", "1.52", "1.52"],
      ["x  y", "01:02:03.5", ""],
    ]);
  });
});
