import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { csvParseRows } from "d3-dsv";
import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { slicesFor } from "../../src/components/kit/parts.js";
import { describeInBrowser, download, useSharedReport } from "./support.js";

describe("the parts that a query needs", () => {
  const parts = { columns: ["exposure", "solution", "x", "y"], solutions: ["joint", "other"], groups: [["A"], ["B'"]] };
  const filesOf = (query: string) =>
    slicesFor(query, "t", parts)
      ?.flatMap(({ files }) => files.map((file) => file.slice("_parts/t/".length, -".parquet".length)))
      .filter((name) => !name.endsWith("solution"))
      .join(" ");

  it.each([
    ["SELECT * FROM t WHERE exposure = 'A'", "0"],
    ["SELECT x FROM t AS a JOIN u AS b USING (id) CROSS JOIN v WHERE exposure = 'A'", "0"],
    ["SELECT x FROM t JOIN u USING (id, solution)\nWHERE (a OR b) AND exposure = 'B''' AND used ORDER BY x", "1"],
    ["SELECT count(*), 2 * x FROM (SELECT x FROM t WHERE solution = 'joint') WHERE a OR b", "joint/x"],
    ["SELECT x FROM t WHERE solution = 'joint' AND a OR b", "joint/x other/x"],
    ["SELECT x FROM t WHERE NOT solution = 'joint'", "joint/x other/x"],
    ["SELECT x FROM t WHERE solution = 'joint' IS FALSE", "joint/x other/x"],
    ["SELECT x FROM t WHERE id IN (SELECT id FROM u WHERE solution = 'joint')", "joint/x other/x"],
    ["SELECT x FROM t WHERE name = ' AND solution = ''joint'' AND '", "joint/x other/x"],
    ["SELECT x FROM u LEFT JOIN t USING (id) WHERE solution = 'joint'", "joint/x other/x"],
    ["SELECT x FROM t WHERE solution = 'joint' UNION ALL SELECT x FROM t WHERE solution = 'other'", "joint/x other/x"],
    ["SELECT x FROM t WHERE used GROUP BY ALL HAVING a AND solution = 'joint'", "joint/x other/x"],
    ["SELECT y FROM t WHERE exposure = 'C' AND solution = 'joint'", "joint/exposure joint/y"],
    ["WITH u AS (SELECT x FROM t WHERE solution = 'joint') SELECT * FROM (FROM u)", "joint/x"],
    ["SELECT x FROM u UNION FROM t", undefined],
    ["SELECT r.* FROM t AS r", undefined],
    ["SELECT x, * FROM t", undefined],
    ["WITH u AS (FROM t) SELECT x FROM u", undefined],
  ])("%s", (query, files) => expect(filesOf(query)).toBe(files));
});

const near = (rows: string[][]) =>
  rows.map((row) => row.map((cell) => (cell && Number.isFinite(+cell) ? expect.closeTo(+cell, 6) : cell)));
const numbers = (rows: string[][]) =>
  rows.map((row) => row.map((cell) => (cell && Number.isFinite(+cell) ? +cell : cell)));

for (const [name, pages] of [
  ["noisy", ["method", "librations", "plates", "residuals"]],
  ["aracaju", ["photographs", "craters"]],
] as const) {
  describeInBrowser(`the pages of ${name}, from parts of its tables`, () => {
    const report = useSharedReport(name);

    it.each(pages)("%s shows what the build drew from whole tables, and fetches under 10 MB", async (slug) => {
      // With a choice in the address, the downloads are the browser's own.
      const page = await report.open(`${slug}.html?any=choice`);
      const fetched = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
      const files = fetched.filter((url) => url.startsWith("http")).map((url) => url.replace(report.address(""), ""));
      expect(files).not.toContain("data/residuals.parquet");
      const bytes = [...new Set(files)].reduce((sum, file) => sum + statSync(join(report.folder, file)).size, 0);
      expect(bytes).toBeLessThan(10e6);

      const { document } = parseHTML(readFileSync(join(report.folder, `${slug}.html`), "utf8"));
      for (const frame of document.querySelectorAll("figure[data-file]")) {
        const exhibit = frame.id.replace("exhibit-", "");
        const [link, code] = [
          frame.querySelector('.downloads a[href$=".csv"]'),
          frame.querySelector(".tools")!.textContent!,
        ];
        if (!/\b(residuals|catalogue)\b/.test(code)) continue;
        if (link) {
          const built = readFileSync(join(report.folder, link.getAttribute("href")!), "utf8");
          expect(numbers(csvParseRows(await download(page, exhibit, "CSV"))), exhibit).toEqual(
            near(csvParseRows(built)),
          );
        } else {
          const cells = Array.from(frame.querySelectorAll("td"), (cell) => cell.textContent);
          expect(await page.locator(`#${frame.id} td`).allTextContents(), exhibit).toEqual(cells);
        }
      }
    });
  });
}
