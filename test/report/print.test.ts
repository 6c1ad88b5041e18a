import { execFileSync, spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { testWith } from "../support/tools.js";
import { describeInBrowser, useSharedReport } from "./support.js";

const pdftotext = spawnSync("pdftotext", ["-v"]).status === 0 ? "pdftotext" : undefined;
const squeezed = (text: string) => text.replace(/\s+/g, "");

for (const [name, format] of [
  ["noisy", "A4"],
  ["aracaju", "Letter"],
] as const) {
  describeInBrowser(`the printed paper of ${name}`, () => {
    const report = useSharedReport(name);

    it("has no empty figure, and cuts short only a long table", async () => {
      const page = await report.open("print.html");
      expect(await page.locator("figure.figure:not(:has(.sheet svg))").count()).toBe(0);
      for (const text of await page.locator(".pager").allInnerTexts())
        expect(Number(/ of ([\d,]+)/.exec(text)![1].replaceAll(",", "")), text).toBeGreaterThan(30);
      const headedInColumns = (all: Element[]) =>
        all.filter((each) => getComputedStyle(each).columnCount !== "auto").length;
      await page.emulateMedia({ media: "print" });
      expect(await page.locator(".scroll:has(thead)").evaluateAll(headedInColumns)).toBe(0);
    });

    testWith(
      "pdftotext",
      pdftotext,
      `strands no heading, and heads each part of a table, on ${format}`,
      async (command) => {
        const page = await report.open("print.html");
        const text = execFileSync(command, ["-layout", "-", "-"], { input: await page.pdf({ format }) }).toString();
        // Without each sheet's number.
        const sheets = text.split("\f").map((sheet) => sheet.trim().split(/\n\s*/).slice(0, -1));
        const headings = (await page.locator("main :is(h2, h3)").allInnerTexts()).map(squeezed);
        const found = sheets.flatMap((lines) => lines.map(squeezed).filter((line) => headings.includes(line)));
        expect(found).toEqual(expect.arrayContaining(headings));
        expect(sheets.flatMap((lines) => lines.slice(-2)).filter((line) => headings.includes(squeezed(line)))).toEqual(
          [],
        );

        const tables = await page.locator("figure.table:has(.grid)").evaluateAll((frames) =>
          frames.map((frame) => {
            const wordsOf = (part: string) =>
              Array.from(frame.querySelectorAll(part), (cell) => cell.textContent!.trim().split(/\s/)[0]);
            return {
              label: frame.querySelector(".label")!.textContent!,
              heading: wordsOf("th")[0],
              last: wordsOf("tbody tr:last-child td"),
            };
          }),
        );
        expect(tables.length).toBeGreaterThan(5);
        for (const { label, heading, last } of tables) {
          const at = sheets.findIndex((lines) => lines.some((line) => line.startsWith(label)));
          const hasLastRow = (text: string) => last.every((word) => squeezed(text).includes(word));
          if (hasLastRow(sheets[at].slice(sheets[at].findIndex((line) => line.startsWith(label))).join(""))) continue;
          expect(hasLastRow(sheets[at + 1].join("")), label).toBe(true);
          expect(sheets[at + 1].slice(0, 4).join(" "), label).toContain(heading);
        }
      },
    );
  });
}
