import { expect, it } from "vitest";
import { PAGES } from "../support/browser.js";
import { scratchFolders } from "../support/cli.js";
import { campaignPath } from "../support/paths.js";
import { cellsOf, csvOf, describeInBrowser, exhibit, soon, useReport } from "./support.js";

const scratch = scratchFolders();
const PHONE = { viewport: { width: 390, height: 800 } };

/** What each page must say of a campaign that lacks something. */
const SENTENCES: Record<string, Record<string, string>> = {
  photograph: {
    index: "Photograph by Robert J. Vanderbei",
    method: "This campaign has no stars",
    librations: "There is nothing to solve again here",
    plates: "This campaign has no stars and no light marks",
    residuals: "With one exposure, there is no trend",
    figure: "no exposure is tied to stars",
  },
  single: {
    method: "equations 2 to 8 are not needed",
    plates: "Nothing was rejected anywhere",
    residuals: "Nothing was rejected",
    figure: "names no reference catalogue",
  },
  limb: { residuals: "The limb does not depend on the craters" },
};

for (const [name, sentences] of Object.entries(SENTENCES)) {
  describeInBrowser(`the report of ${name}, on a phone`, () => {
    const report = useReport(() => campaignPath(name), scratch());

    it.each(PAGES)("%s draws, and explains what does not apply", async (address) => {
      const page = await report.open(`${address}.html`, PHONE);
      expect(await page.locator(".simulated").count()).toBe(name === "photograph" ? 0 : 1);
      expect(await page.locator("main").innerText()).toContain(sentences[address] ?? "SQL");
      expect(await page.locator(".nothing").allInnerTexts()).toEqual([]);

      if (name === "photograph" && address === "craters") {
        await page.getByLabel("Find a crater").fill("mosting a");
        await soon(() => page.locator(".status").innerText()).toContain("1 found. Mösting A is chosen.");
        await soon(async () => (await cellsOf(page, "catalogue")).map(([crater]) => crater)).toEqual(["Mösting A"]);
        await soon(async () => (await cellsOf(page, "measurements")).length).toBe(1);
      }
      if (name === "limb" && address === "plates") {
        expect((await csvOf(page, "moon")).some(({ kind }) => kind === "limb")).toBe(true);
      }
      if (name === "limb" && address === "residuals") {
        expect(await exhibit(page, "offsets").locator(".exhibit").textContent()).toContain("From the limb");
      }
    });
  });
}
