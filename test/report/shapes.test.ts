import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { csvParse } from "d3-dsv";
import { expect, it } from "vitest";
import { scratchFolders } from "../support/cli.js";
import { campaignPath, describeWithPublic, publicPath } from "../support/paths.js";
import { drawnReport } from "./drawn.js";
import { expectMethod } from "./method.js";

const scratch = scratchFolders();

/** Draws a report, and checks what must hold of all, and that each page says what it should of this one. */
async function checked(folder: string, sentences: Record<string, string>) {
  const report = await drawnReport(folder);
  expect(report.problems.filter(({ topic }) => topic === "report")).toEqual([]);
  for (const [page, sentence] of Object.entries(sentences)) expect(report.text(page)).toContain(sentence);
  const blank = Array.from(report.document.querySelectorAll("figure.figure"))
    .filter((frame) => !frame.querySelector(".sheet"))
    .map((frame) => frame.getAttribute("data-file"));
  expect(blank).toEqual([]);
  expect(report.document.toString()).not.toMatch(/NaN|\bundefined\b|Infinity|\[object |:::|\{\{/);
  return report;
}

it("one starless photograph: explains what does not apply, and tells assumed heights from measured ones", async () => {
  const report = await checked(campaignPath("photograph"), {
    index: "Photograph by Robert J. Vanderbei",
    method: "A photograph of the Moon alone must borrow its scale",
    photographs: "no pictures to show",
    librations: "There is nothing to solve again here",
    plates: "This campaign has no stars and no light marks",
    residuals: "With one exposure, there is no trend",
    figure: "no exposure is tied to stars",
  });
  expectMethod(report, [17, 19, 20, 22], /radio|lamp|Turner|star plate|star list|proper motion|independent solution/);
  expect(report.text("index")).toContain("No stars tie the exposures to the sky");
  for (const page of ["index", "craters"]) expect(report.text(page)).not.toContain("centre of mass");
  for (const page of ["index", "residuals"]) expect(report.text(page)).toContain("does not confirm them");
  expect(report.file("figures/overview-map.svg")).not.toContain("Simulated");
  expect(report.file("figures/overview-map.svg")).toContain("Height mostly assumed");
  // One view says nothing of a height in the middle of the disc.
  const shares = csvParse(report.file("figures/overview-shares.csv"));
  const measured = shares.filter((row) => Number(row.height_share_measured) >= 0.5);
  expect(Math.min(...measured.map((row) => Number(row.angle_deg)))).toBeGreaterThan(5);
  expect(report.text("index")).toContain(
    `most of the height for ${measured.length.toLocaleString("en")} of the craters`,
  );
});

it("a limb: has its points and the Moon's place from them", async () => {
  const report = await checked(campaignPath("limb"), { residuals: "The limb does not depend on the craters" });
  expect(csvParse(report.file("figures/plates-moon.csv")).some(({ kind }) => kind === "limb")).toBe(true);
  expect(report.text("residuals", "offsets")).toContain("From the limb");
});

it("single frames whose site is 2 km out: names the suspect in the abstract and in words", async () => {
  const folder = scratch();
  cpSync(campaignPath("single"), folder, { recursive: true });
  const settings = join(folder, "campaign.yaml");
  writeFileSync(settings, readFileSync(settings, "utf8").replace("2207", "4207"));
  const report = await checked(folder, {
    index: "The data point to a mistake that the exposures share",
    method: "Where the Moon and the stars share one frame",
    figure: "names no reference catalogue",
  });
  expectMethod(report, [1, 9, 10, 17, 19, 20, 21, 22], /radio|[Ss]ignal|lamp|flash|FK4|UT2|measured by program/);
  expect(report.text("residuals", "suspects")).toMatch(
    /Suspect\. They call for adding −[12],\d{3} ± \d+ m\. Check site/,
  );
});

describeWithPublic("seven sites, with instruments known only in pixels", () => {
  it("lists them, and shows no nominal millimetre", async () => {
    const report = await checked(publicPath("eclipse-2019-tables"), { index: "7 sites · 7 instruments" });
    expect(report.text("index", "observers")).toContain("velky-osek");
    expect(report.document.querySelector("main")!.textContent).not.toMatch(/\((″\/)?mm\)|focal length/);
  });
});
