// The author's signature, the reviewer's commands, and the head of the Overview.
import { exec, execFileSync } from "node:child_process";
import {
  appendFileSync,
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Page } from "playwright-core";
import { expect, it } from "vitest";
import { reduceFolder } from "../../loaders/publish/reduce-folder.js";
import { findPublications } from "../../loaders/verify/read-manifest.js";
import { verifySignature } from "../../loaders/verify/signature.js";
import { verifyPublication } from "../../loaders/verify/verify.js";
import { scratchFolders } from "../support/cli.js";
import { campaignPath, ROOT } from "../support/paths.js";
import { findAstropy, testWith } from "../support/tools.js";
import { describeInBrowser, soon, useReport, useSharedReport } from "./support.js";

const scratch = scratchFolders();
const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const ABSTRACT = "From $5 to $10, 100% of {{title}} & x_1 \\ <b>.";
// The iD is the example of ORCID's own documentation, and 10.5555 is the prefix kept for tests.
const PAPER = `paper:
  authors:
    - { name: "Autör, First", affiliation: R&D <i>, orcid: 0000-0002-1825-0097 }
    - Moon and Stars Club
  abstract: '${ABSTRACT}'
  year: 2026
  doi: 10.5555/a_b
  licence: CC-BY-4.0
  pages: [notes.md]
`;

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(folder, name)).isFile());

/** The labels of one figure's x axis that run into the next. */
const overprinted = (page: Page, name: string) =>
  page.locator(`#exhibit-${name} [aria-label="x-axis tick label"]:visible text`).evaluateAll((labels) => {
    if (labels.length < 2) return ["too few labels"];
    const boxes = labels.map((label) => label.getBoundingClientRect());
    return labels.filter((_, i) => i > 0 && boxes[i].left < boxes[i - 1].right + 4).map((label) => label.textContent);
  });

describeInBrowser("a signed report", () => {
  const [site, campaign] = [scratch(), scratch()];
  const report = useReport(() => {
    cpSync(campaignPath("single"), campaign, { recursive: true });
    appendFileSync(join(campaign, "campaign.yaml"), PAPER);
    writeFileSync(join(campaign, "notes.md"), "# Notes\n");
    return campaign;
  }, site);
  const read = (name: string) => readFileSync(join(site, name), "utf8");

  it("names its authors on the Overview and in print, with their abstract before ours", async () => {
    const page = await report.blank({ javaScriptEnabled: false });
    for (const address of ["index.html", "print.html"]) {
      await page.goto(report.address(address));
      expect(await page.locator(".authors li").allInnerTexts()).toEqual([
        "Autör, First\nR&D <i>\nORCID 0000-0002-1825-0097",
        "Moon and Stars Club",
      ]);
      expect(await page.locator(".byline").first().innerText()).toBe("2026 · doi:10.5555/a_b · Licence: CC-BY-4.0");
      const [theirs, ours] = await page.locator(".abstract p").allInnerTexts();
      expect(theirs).toBe(`Abstract. ${ABSTRACT}`);
      expect(ours).toMatch(/^Summary of the reduction. We give .* simulated for /);
    }
    expect(await page.locator("blockquote").last().innerText()).toMatch(
      /^Autör, First; Moon and Stars Club \(2026\)\. .* doi:10\.5555\/a_b\. Licence: CC-BY-4\.0\. Simulated data\./,
    );
    expect(await page.locator("main").innerText()).toContain("For ADDRESS, put the address of this site");
  });

  it("has a citation.bib in which TeX's signs are escaped, and signs its exports", () => {
    expect(read("data/citation.bib")).toBe(read("citation.bib"));
    expect(read("citation.bib").split("\n")).toEqual(
      expect.arrayContaining([
        "@misc{autor2026simulated,",
        "  author = {Autör, First and {Moon and Stars Club}},",
        "  year = {2026},",
        "  doi = {10.5555/a_b},",
        String.raw`  abstract = {From \$5 to \$10, 100\% of {\textbraceleft}{\textbraceleft}title{\textbraceright}{\textbraceright} \& x\_1 {\textbackslash} {\textless}b{\textgreater}.},`,
      ]),
    );
    for (const name of ["data/ReadMe", "data/catalogue.mrt"]) {
      for (const part of [
        "\nAuthors: Autor, First; Moon and Stars Club\n",
        ABSTRACT,
        "DOI: 10.5555/a_b",
        "Licence: CC-BY-4.0",
      ])
        expect(read(name)).toContain(part);
    }
  });

  testWith("astropy", findAstropy(), "gives signed exports that astropy reads", (python) => {
    const script = `from astropy.io import ascii, votable
print(len(ascii.read("catalogue.mrt", format="mrt")), len(ascii.read("catalogue.dat", readme="ReadMe", format="cds")))
print(votable.parse_single_table("catalogue.vot").get_field_by_id_or_name("doi").value)`;
    expect(execFileSync(python, ["-W", "ignore", "-c", script], { cwd: join(site, "data") }).toString()).toBe(
      "200 200\n10.5555/a_b\n",
    );
  });

  it("is copied and verified by the commands that it prints, with the package that it carries", async () => {
    const page = await report.open("reproduce.html");
    await soon(() => page.locator("#address-hint").count()).toBe(0);
    expect(await page.locator("main").innerText()).toContain("report runs the author’s code");
    const [install, ...commands] = (await page.locator("#verify-commands").innerText()).trim().split("\n");
    expect(install).toBe(`npm install --prefix . "${report.address(`selenet-${version}.tgz`)}"`);

    // What that line does, with this clone's libraries in place of the registry's. scripts/try-package.ts runs it as it is.
    const outer = scratch();
    const cwd = join(outer, "review");
    const [modules, installed] = [join(cwd, "node_modules"), join(cwd, "node_modules", "selenet")];
    for (const folder of [installed, join(modules, ".bin")]) mkdirSync(folder, { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), join(outer, "node_modules"));
    execFileSync("tar", ["-xzf", join(site, `selenet-${version}.tgz`), "--strip-components=1", "-C", installed]);
    chmodSync(join(installed, "dist/cli/main.js"), 0o755);
    symlinkSync(join(installed, "dist/cli/main.js"), join(modules, ".bin", "selenet"));
    expect(filesIn(installed).filter((name) => /^docs|^data.(campaigns|pictures)|terrain-\d+\.bin/.test(name))).toEqual(
      [],
    );

    const { stdout } = await promisify(exec)(commands.join(" && "), { cwd });
    expect(stdout).toMatch(/Verified: .* byte for byte\. So do its \d+ figures/);
    const copy = join(cwd, "published");
    expect(
      filesIn(site).filter((name) => !readFileSync(join(site, name)).equals(readFileSync(join(copy, name)))),
    ).toEqual([]);
  });

  it("fails verify once an author is changed, in the campaign or on the site", async () => {
    const [other, copy] = [scratch(), scratch()];
    const change = (path: string) =>
      writeFileSync(path, readFileSync(path, "utf8").replaceAll("Stars Club", "Sun Club"));
    cpSync(campaign, other, { recursive: true });
    change(join(other, "campaign.yaml"));
    const { problems } = await verifyPublication(reduceFolder(other), findPublications(site)[0]);
    expect(problems).toContainEqual(
      expect.objectContaining({
        severity: "error",
        message: expect.stringMatching(/paper.authors was .*Stars Club.*Sun Club/),
      }),
    );

    const signed = ["citation.bib", "data/citation.bib", "index.html", "reproduce.html", "print.html"];
    for (const name of [...signed, "data/manifest.json"]) cpSync(join(site, name), join(copy, name));
    for (const name of signed) change(join(copy, name));
    expect(verifySignature(findPublications(copy)[0]).map(({ source }) => source?.file)).toEqual(signed);
  });
});

describeInBrowser("the Overview and Reproduce of real pictures", () => {
  const report = useSharedReport("aracaju");

  it("keeps two unsolved craters away from the abstract, and names them, links them and says why", async () => {
    const page = await report.open("index.html", { viewport: { width: 380, height: 800 } });
    expect(await page.locator(".warning").count()).toBe(0);
    const joint = (await report.table("catalogue")).filter(({ solution }) => solution === "joint");
    const unsolved = joint.filter(({ status }) => status !== "solved");
    const item = page.locator(".notices li", { hasText: "left unsolved" });
    for (const { id, name } of unsolved) {
      expect(await item.getByRole("link", { name, exact: true }).getAttribute("href")).toBe(
        `craters.html?crater=${id}`,
      );
    }
    const { exposure, statistic } = (await report.table("rejections")).find(({ id }) => id === unsolved[0].id);
    expect(await item.innerText()).toContain(`The only measurement, on ${exposure}, is ${statistic.toFixed(1)}`);
    expect(await item.getByRole("link", { name: exposure }).getAttribute("href")).toBe(
      `plates.html?exposure=${exposure}`,
    );
    const [listed, solved] = [joint.length, joint.length - unsolved.length].map((count) => count.toLocaleString("en"));
    expect(await page.locator(".counts").innerText()).toContain(
      `lists ${listed} craters, and the joint solution solves ${solved}`,
    );
    for (const name of ["errors", "shares", "budget"]) expect(await overprinted(page, name)).toEqual([]);
  });

  it("lists four instruments with no invented focal length, and says that the pictures are not there", async () => {
    const page = await report.blank({ javaScriptEnabled: false });
    await page.goto(report.address("reproduce.html"));
    const rows = await page.locator("table", { hasText: "time.scale" }).locator("tbody tr").allInnerTexts();
    const settings = Object.fromEntries(rows.map((row) => row.split("\t")));
    for (const name of ["camera", "camera-2", "camera-3", "camera-4"]) {
      expect(settings[`instruments.${name}.focal_length_mm`]).toMatch(/^not /);
      expect(settings[`instruments.${name}.pixel_mm`]).toMatch(/^not given.*nominal/);
    }
    expect(settings["sites.11.0S-37.1W.longitude_deg"]).toBe("-37.1");
    expect(
      Object.keys(settings).filter((name) => /^(instruments?|sites?)$|^instrument\.|crater_mm/.test(name)),
    ).toEqual([]);
    expect(await page.locator("main").innerText()).toContain("The original pictures are not here");
    expect(readFileSync(join(report.folder, "citation.bib"), "utf8")).toMatch(/^@misc\{selenetcraters,\n {2}key = /);
  });
});

describeInBrowser("the Overview of a campaign with a rejected exposure", () => {
  const report = useSharedReport("noisy");

  it("puts its warning by the abstract, with links that lead somewhere, and accounts for every exposure", async () => {
    const page = await report.open("index.html?solution=independent");
    const exposures = await report.table("exposures");
    const { exposure } = exposures.find(({ status }) => status !== "used");
    const links = await page
      .locator(".warning a")
      .evaluateAll((all) => all.map((link) => (link as HTMLAnchorElement).href));
    expect(links).toEqual([`plates.html?exposure=${exposure}`, "residuals.html#rejections"].map(report.address));
    const used = exposures.filter(({ kind, status }) => kind !== "calibration" && status === "used");
    expect(await page.locator(".counts").innerText()).toContain(
      `${exposures.length} exposures, ${used.length} entered`,
    );
    expect(await overprinted(page, "errors")).toEqual([]);

    const anchors = readFileSync(join(ROOT, "loaders/report/warnings.ts"), "utf8").matchAll(/"(\w+)\.html#([\w-]+)"/g);
    for (const [, name, anchor] of anchors) {
      const headings = readFileSync(join(ROOT, "src", `${name}.md`), "utf8").match(/(?<=^## ).*/gm)!;
      expect(headings.map((heading) => heading.toLowerCase().replaceAll(" ", "-"))).toContain(anchor);
    }
  });
});
