import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { inspectCampaign, measure, readCampaign } from "../../loaders/index.js";
import { describeProblem } from "../../loaders/problems.js";
import { fill, smallMoon, TAKEN } from "../measure/small-pictures.js";
import { scratchFolders } from "../support/cli.js";
import { append, campaigns, CLEAN } from "./support.js";

const { errors, fileWith, folderWith, read } = campaigns();
const scratch = scratchFolders();
const PAGES = { "my notes.md": "# Notes\n", "höhen.md": "# Höhen\n" };
// The iDs are the examples of ORCID's own documentation, and 10.5555 is the prefix kept for tests.
const TYPED = `paper:
  authors:
    - { name: "Author, First", affiliation: "R&D, 100%", orcid: "https://orcid.org/0000-0002-1694-233x" }
    - { name: "null", orcid: 0000000218250097 }
    - Third Author
  abstract: >
    One
    paragraph.

    Another: "two".
  year: 2026
  doi: https://doi.org/10.5555/a%3Cb
  licence: CC-BY-4.0
  pages: [my notes.md, ./höhen.md]
report: { software: ../selenet.tgz }`;
const PAPER = {
  authors: [
    { name: "Author, First", affiliation: "R&D, 100%", orcid: "0000-0002-1694-233X" },
    { name: "null", affiliation: null, orcid: "0000-0002-1825-0097" },
    { name: "Third Author", affiliation: null, orcid: null },
  ],
  abstract: 'One paragraph.\nAnother: "two".',
  year: 2026,
  doi: "10.5555/a<b",
  licence: "CC-BY-4.0",
  pages: Object.keys(PAGES),
};

test("a campaign's paper is read, and its pages are inputs", () => {
  const { settings, inputs } = read({ ...PAGES, "campaign.yaml": append(TYPED) });
  expect(settings.paper).toEqual(PAPER);
  expect(settings.report).toEqual({ pictures: true, software: "../selenet.tgz" });
  expect(inputs.map(({ name }) => name)).toEqual(expect.arrayContaining(PAPER.pages));
  expect(read({}).settings).not.toHaveProperty("paper");
});

test.each([
  ["authors: [{ name: A, orcid: 0000-0002-1825-0098 }]", "does not agree with its check digit"],
  ["authors: [{ name: A, orcid: 1825-0097 }]", "is not an ORCID iD"],
  ["authors: [{ affiliation: B }]", "paper.authors.name is missing"],
  ["doi: zenodo.123", "is not a DOI"],
  ["year: 26", "is not a year"],
  ["license: MIT", 'did you mean "licence"'],
  ["pages: [absent.md]", "there is no such file"],
  ["pages: [exposures.csv]", "ends in .md"],
  ["pages: [../höhen.md]", "inside this folder"],
  ["pages: [/höhen.md]", "inside this folder"],
  ["pages: [Method.md]", "the report has a page of that name"],
  ["pages: [höhen.md, more/Höhen.md]", "an earlier page has that name"],
])("%s is refused on its line", (typed, cause) => {
  const line = CLEAN["campaign.yaml"].split("\n").length + 1;
  const [error, ...others] = errors({ ...PAGES, "campaign.yaml": append(`paper:\n  ${typed}`) });
  expect(error).toMatch(new RegExp(`^campaign.yaml\\D+${line}\\b.*${cause}`));
  expect(others).toEqual([]);
});

test("a page that is a link out of the folder, and software that is more than one word, are refused", () => {
  const folder = folderWith({ "campaign.yaml": append("paper: { pages: out.md }\nreport: { software: a; b }") });
  symlinkSync(fileWith("out.md", "# Out"), join(folder, "out.md"));
  const said = inspectCampaign(folder).problems.map(describeProblem).join("\n");
  expect(said).toMatch(/leads out of this folder[^]*not one argument of npm install/);
});

test("measure carries the paper of about.yaml into the campaign, and names the line of a mistake", async () => {
  const pictures = await fill(scratch(), { ...PAGES, "moon.jpg": smallMoon(), "about.yaml": TYPED });
  const out = scratch();
  await measure(pictures, { ...TAKEN, out });
  const { settings } = readCampaign(out);
  expect([settings.paper, settings.report?.software]).toEqual([PAPER, "../selenet.tgz"]);
  expect(readFileSync(join(out, "höhen.md"), "utf8")).toBe(PAGES["höhen.md"]);

  await fill(pictures, { "about.yaml": TYPED.replace("2026", "soon") });
  await expect(measure(pictures, { ...TAKEN, out })).rejects.toThrow(/about\.yaml\D+11\b.*paper\.year/);
});
