import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import { authorFiles } from "../../loaders/campaign/author-files.js";
import { scratchFolders } from "../support/cli.js";
import { campaignPath, ROOT } from "../support/paths.js";
import { csvOf, describeInBrowser, runSelenet, soon, useReport } from "./support.js";

const scratch = scratchFolders();
const PAPER = join(ROOT, "test", "fixtures", "paper");
const PAGES = ["my notes.md", "höhen.md", "notes/appendix.md"];
const NAMED = ["arithmetic.ts", "count.txt", "mark.svg", "nights.csv", "squares.json.ts"].map((name) => `data/${name}`);

/** It has 40 craters, of which one is seen only once, and 11 exposures. */
function signedCampaign() {
  const folder = join(scratch(), "my campaign");
  for (const source of [campaignPath("limb"), PAPER]) cpSync(source, folder, { recursive: true });
  appendFileSync(join(folder, "campaign.yaml"), `\npaper:\n  pages: ${JSON.stringify(PAGES)}\n`);
  return folder;
}

it("an author's files are those that the pages and their code name, inside the campaign", () => {
  expect(authorFiles(PAPER, PAGES).sort()).toEqual([...NAMED, ...PAGES].sort());
  const folder = join(scratch(), "paper");
  cpSync(PAPER, folder, { recursive: true });
  writeFileSync(join(folder, "..", "outside.csv"), "");
  writeFileSync(join(folder, "a.md"), '[b](höhen.md) FileAttachment("../outside.csv") and "data/private.txt"');
  expect(authorFiles(folder, ["a.md"])).toEqual(["a.md"]);
});

describeInBrowser("a campaign's own pages", () => {
  const [campaign, site] = [signedCampaign(), scratch()];
  const report = useReport(() => campaign, site);

  it("use Inputs, attachments and a data loader", async () => {
    const page = await report.open("index.html").then(async (first) => {
      await first.getByRole("navigation", { name: "Pages" }).getByText("My notes").click();
      return first;
    });
    await page.waitForSelector("form:not([inert] *)");
    await page.getByText("Twice the least is 4. There were 3 nights, and the last square is 16.").waitFor();
    await page.getByRole("spinbutton").fill("4");
    await page.getByText("Twice the least is 8.").waitFor();
    await soon(async () => (await csvOf(page, "sizes")).map(({ night }) => night)).toEqual(["third"]);
    await page.getByRole("link", { name: "the heights" }).click();
    await page.waitForSelector("td:not(observablehq-loading *)");
    await soon(() => page.locator("td").allInnerTexts()).toEqual(["Solved: 39", "Hours: 9"]);

    const appendix = await report.open("notes/appendix.html");
    expect(await appendix.locator("td").allInnerTexts()).toEqual(["11"]);
  });

  it("are printed, with no script, in the campaign's order", async () => {
    const page = await report.blank({ javaScriptEnabled: false });
    await page.goto(report.address("print.html"));
    const text = await page.locator("main").innerText();
    expect(text).toMatch(
      /9\s+My notes.*\$5 to \$10.*::: if stars.*square is 16.*10\s+Höhen.*Solved: 39.*11\s+Appendix/s,
    );
    expect(await page.locator("#my-notes-exhibit-sizes rect").count()).toBe(2);
    expect(await page.getByRole("link", { name: "the heights" }).getAttribute("href")).toMatch(/#h%C3%B6hen$/);
    const widths = page.getByAltText("A mark").evaluateAll((all) => all.map((each: any) => each.naturalWidth));
    expect(await widths).toEqual([2000, 2000]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBeLessThanOrEqual(0);
    expect(readFileSync(join(site, "figures", "my-notes-sizes.csv"), "utf8")).toContain("second,3");
  });

  it("travel in campaign.zip, from which verify runs none of their code", async () => {
    const archive = unzipSync(readFileSync(join(site, "data", "campaign.zip")));
    expect(Object.keys(archive)).toEqual(expect.arrayContaining([...NAMED, ...PAGES]));
    expect(Object.keys(archive)).not.toContain("data/private.txt");

    const [copy, trace] = [signedCampaign(), join(scratch(), "ran")];
    const code = `(await import("node:fs")).writeFileSync(${JSON.stringify(trace)}, "");`;
    writeFileSync(join(copy, "data", "squares.json.ts"), code);
    const { status, stdout, stderr } = await runSelenet(["verify", copy, site]);
    expect([status, existsSync(trace)], stderr).toEqual([0, false]);
    expect(stdout).toContain("data/squares.json.ts has changed");
    expect(stderr).toContain("höhen.md: verify runs none of the author's code");
  });
});
