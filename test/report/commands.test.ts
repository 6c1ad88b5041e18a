import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { BIN, scratchFolders } from "../support/cli.js";
import { campaignPath } from "../support/paths.js";
import { describeInBrowser, readTable, runSelenet, soon } from "./support.js";

const scratch = scratchFolders();

/** A working folder with a campaign in it, and a temporary folder of its own. */
function workplace() {
  const cwd = scratch();
  const temporary = join(cwd, "temporary files");
  mkdirSync(temporary);
  cpSync(campaignPath("single"), join(cwd, "my campaign"), { recursive: true });
  const edit = (file: string, from: string, to: string) => {
    const path = join(cwd, "my campaign", file);
    const text = readFileSync(path, "utf8");
    expect(text).toContain(from);
    writeFileSync(path, text.replace(from, to));
  };
  return { cwd, temporary, edit, env: { ...process.env, TMPDIR: temporary, TEMP: temporary } };
}

describe("selenet report", () => {
  it("follows an edited measurement, refuses a bad one, and keeps what is not its own", async () => {
    const place = workplace();
    const site = join(place.cwd, "site");
    const build = (out: string) => runSelenet(["report", "my campaign", "--out", out], place);
    mkdirSync(site);
    writeFileSync(join(site, "CNAME"), "mine");

    const together = await Promise.all([build("site"), build("twin")]);
    expect(together.map(({ status }) => status)).toEqual([0, 0]);
    expect(together[0].stdout).toContain(join("site", "index.html"));
    const page = (folder: string) => readFileSync(join(place.cwd, folder, "reproduce.html"), "utf8");
    const record = (folder: string) => readFileSync(join(place.cwd, folder, ".selenet-report.json"), "utf8");
    // It holds the hash of every file.
    expect(record("twin")).toBe(record("site"));
    expect(record("site")).toContain("figures/overview-map.svg");

    const before = await readTable(site, "catalogue");
    place.edit("star-plates.csv", "227.4592900", "227.4602900");
    expect((await build("site")).status).toBe(0);
    expect(await readTable(site, "catalogue")).not.toEqual(before);
    const edited = page("site");
    expect(edited).not.toBe(page("twin"));

    place.edit("star-plates.csv", "227.4602900", "smudge");
    const refused = await build("site");
    expect(refused.status).toBe(1);
    expect(refused.stderr).toMatch(/star-plates\.csv:2: .*smudge/);
    expect(refused.stderr).not.toMatch(/\n\s+at /);
    expect(page("site")).toBe(edited);
    expect(readFileSync(join(site, "CNAME"), "utf8")).toBe("mine");
    expect(readdirSync(place.temporary)).toEqual([]);
  });

  it("exits 1 for a folder that is not there, and 2 without --out", async () => {
    const place = workplace();
    const missing = await runSelenet(["report", "nowhere", "--out", "site"], place);
    expect([missing.status, existsSync(join(place.cwd, "site"))]).toEqual([1, false]);
    expect(missing.stderr).toContain("nowhere");
    expect((await runSelenet(["report", "my campaign"], place)).status).toBe(2);
    expect((await runSelenet(["preview", "my campaign", "--port", "many"], place)).status).toBe(2);
  });
});

describeInBrowser("selenet preview", () => {
  it("reloads after an edit, survives a bad one, and cleans up", async () => {
    const place = workplace();
    const browser = await launchBrowser();
    const child = spawn(process.execPath, [BIN, "preview", "my campaign", "--port", "0"], place);
    const exited = once(child, "exit");
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
    try {
      await soon(() => output).toMatch(/http:\/\/127\.0\.0\.1:\d+\//);
      const url = /http:\S+/.exec(output)![0];
      const page = await browser.newPage();
      page.setDefaultTimeout(90_000);
      await page.goto(url);
      await page.locator(".wide svg.map").waitFor();
      expect((await fetch(`${url}data/nothing.parquet`)).status).toBe(404);

      place.edit("star-plates.csv", "227.4592900", "smudge");
      await page.getByText("star-plates.csv:2").waitFor();
      await soon(() => output).toMatch(/star-plates\.csv:2: .*smudge/);
      expect(await page.locator(".wide svg.map").isVisible()).toBe(true);

      place.edit("star-plates.csv", "smudge", "227.4592900");
      place.edit("campaign.yaml", "title: Simulated campaign", "title: Second edition");
      await page.getByRole("heading", { name: "Second edition" }).waitFor();
      expect(await page.locator("#preview-failure").isVisible()).toBe(false);

      // This edit changes which sections apply, so the pages themselves are built again.
      place.edit("campaign.yaml", "simulated: true", "simulated: true\ncredit: The night assistant");
      await page.getByText("The night assistant").waitFor();
    } finally {
      child.kill("SIGINT");
      await Promise.all([exited, browser.close()]);
    }
    // Windows has no signal that a process can answer.
    if (process.platform !== "win32") expect(readdirSync(place.temporary)).toEqual([]);
  });
});
