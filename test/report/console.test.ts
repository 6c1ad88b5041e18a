import { beforeAll, describe, expect, it, vi } from "vitest";
import { openDatabase } from "../../loaders/draw/database.js";
import { csvOf } from "../../src/components/kit/csv.js";

let printedAnswers: typeof import("../../src/components/reproduce/answer.js").printedAnswers;
const printedAnswer = async (query: string) => (await printedAnswers(query)).at(-1)!;
beforeAll(async () => {
  vi.stubEnv("TZ", "America/Los_Angeles");
  vi.stubGlobal("selenetWorkshop", { database: await openDatabase(async () => new Uint8Array()) });
  vi.stubGlobal("document", { querySelector: () => ({ getAttribute: () => "[]" }) });
  ({ printedAnswers } = await import("../../src/components/reproduce/answer.js"));
  return () => void vi.unstubAllEnvs().unstubAllGlobals();
});

const cellsOf = async (query: string) => (await printedAnswer(query)).map(Object.values);

describe("the SQL console", () => {
  it("answers every query of a script, and not the statements between them", async () => {
    const answers = await printedAnswers(
      "-- one\nSELECT 1;\nCREATE TEMP TABLE two AS SELECT 2;\nFROM two; DROP TABLE two; SELECT 3 WHERE false;",
    );
    expect(answers.map((rows) => rows.map(Object.values))).toEqual([[["1"]], [["2"]], []]);
  });

  it.each([
    ["TIMESTAMP '2020-01-02 12:00:00' - TIMESTAMP '2020-01-01 01:30:00'", "1 day 10:30:00"],
    ["[1.5, 2.25]", "[1.50, 2.25]"],
    ["TIME '20:50:55'", "20:50:55"],
    ["[DATE '1965-12-22']", "[1965-12-22]"],
    ["TIMESTAMP '1965-12-22 01:02:03.456789'", "1965-12-22 01:02:03.456789"],
    [
      "sum(n) FROM (VALUES (4000000000000003267), (4000000000000003268), (4000000000000000002)) v(n)",
      "12000000000000006537",
    ],
    ["12345678901234567890.123::DECIMAL(30, 3)", "12345678901234567890.123"],
    ["{'a': [NULL, 1], 'b': map([1], ['x'])}", "{'a': [NULL, 1], 'b': {1=x}}"],
    ["0.1::FLOAT", "0.1"],
    ["'\\xAA'::BLOB", "\\xAA"],
    ["NULL", null],
  ])("shows %s as DuckDB prints it", async (expression, text) => {
    expect(await cellsOf(`SELECT ${expression}`)).toEqual([[text]]);
  });

  it("keeps columns of one name, the order of rows, and the sign of what it exports", async () => {
    const rows = await printedAnswer(
      "SELECT n AS x_3, -n AS x, '=1+1' AS x, -INTERVAL 1 HOUR AS t FROM range(9, 11) r(n) ORDER BY n DESC;",
    );
    expect(csvOf(rows, false)).toBe("x_3,x,x,t\n10,-10,'=1+1,-01:00:00\n9,-9,'=1+1,-01:00:00\n");
  });

  it("reports an error that arises among the rows, and not the rows before it", async () => {
    await expect(cellsOf("SELECT 'x'::INT")).rejects.toThrow("Conversion Error");
    await expect(cellsOf("SELECT n::SMALLINT FROM range(40000) r(n)")).rejects.toThrow("Conversion Error");
  });

  it("runs several statements, each once, and those that are no query", async () => {
    expect(await cellsOf("CREATE TABLE t(a TIME); INSERT INTO t VALUES ('01:02:03'); FROM t -- all")).toEqual([
      ["01:02:03"],
    ]);
    expect((await cellsOf("DESCRIBE t"))[0].slice(0, 2)).toEqual(["a", "TIME"]);
    expect(await cellsOf("SHOW TABLES")).toEqual([["t"]]);
    await expect(cellsOf("INSERT INTO t VALUES ('04:00:00') RETURNING a")).rejects.toThrow("cannot be shown exactly");
    await expect(cellsOf("SELECT nothing_here FROM t")).rejects.toThrow(/nothing_here/);
  });
});
