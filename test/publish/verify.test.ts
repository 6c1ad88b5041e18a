import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync, zipSync } from "fflate";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { unzipped } from "../../loaders/campaign/zipped.js";
import { describeProblem } from "../../loaders/problems.js";
import { campaignArchive } from "../../loaders/publish/archive.js";
import { reduceFolder } from "../../loaders/publish/reduce-folder.js";
import type { ReducedCampaign } from "../../loaders/publish/reduced-campaign.js";
import { sameFigureFile } from "../../loaders/verify/compare-figure.js";
import { findPublications } from "../../loaders/verify/read-manifest.js";
import { verifyPublication } from "../../loaders/verify/verify.js";
import { writeTables } from "../../loaders/publish/write-tables.js";
import { referencePath } from "../../loaders/reference/paths.js";
import { rowsOf, tableOf } from "../../loaders/schema/table.js";
import { BIN, scratchFolders, selenet } from "../support/cli.js";
import { campaignPath, ROOT } from "../support/paths.js";

const scratch = scratchFolders();
const CAMPAIGN = campaignPath("single");
let result: ReducedCampaign;
beforeAll(() => {
  result = reduceFolder(CAMPAIGN);
});

/** Writes the result after `change` has had its way with the catalogue's rows. The manifest matches what is written. */
function published(change: (rows: any[]) => unknown = () => {}) {
  const { tables } = result.reduction;
  const rows = rowsOf(tables.catalogue);
  change(rows);
  const catalogue = tableOf(tables.catalogue.declaration, rows);
  const folder = scratch();
  const changed = { ...result, reduction: { ...result.reduction, tables: { ...tables, catalogue } } };
  writeTables(changed, folder, { csv: ["catalogue"], votable: true, mrt: true });
  return folder;
}

function edit(path: string, from: string | RegExp, to: string) {
  const text = fs.readFileSync(path, "utf8");
  expect(text.replace(from, to)).not.toBe(text);
  fs.writeFileSync(path, text.replace(from, to));
}

async function findings(folder: string) {
  const { problems } = await verifyPublication(result, findPublications(folder)[0]);
  return problems.map((problem) => `${problem.severity}: ${describeProblem(problem)}`);
}

describe("published values", () => {
  test("agree to a millimetre and in any order of rows", async () => {
    expect(await findings(published((rows) => (rows.reverse()[5].zeta_km += 1e-6)))).toEqual([]);
  });

  test("that are 2 cm out are named, although the manifest's hashes hold", async () => {
    const { id, solution, zeta_km } = rowsOf(result.reduction.tables.catalogue)[5];
    expect(await findings(published((rows) => (rows[5].zeta_km += 2e-5)))).toEqual([
      `error: catalogue.parquet: zeta_km differs in 1 row, by up to 0.00002 km at id ${id}, solution ${solution}: ` +
        `published ${zeta_km! + 2e-5}, now ${zeta_km}.`,
    ]);
  });

  test.each<[(rows: any[]) => unknown, RegExp]>([
    [(rows) => rows.pop(), /1 row missing from the published table, such as id/],
    [(rows) => rows.push(rows[0]), /1 row only in the published table/],
    [(rows) => (rows[0].xi_km = null), /xi_km differs in 1 row, .* published null/],
    [(rows) => (rows[0].name = "Other"), /name differs in 1 row, .* published "Other"/],
    [(rows) => rows[0].n_exposures++, /n_exposures differs in 1 row, by up to 1 at/],
  ])("that differ are named: %s", async (change, message) => {
    expect(await findings(published(change))).toEqual([expect.stringMatching(message)]);
  });
});

describe("published files", () => {
  test("that are missing or cut short are named", async () => {
    const folder = published();
    fs.rmSync(join(folder, "figure.parquet"));
    fs.truncateSync(join(folder, "residuals.parquet"), 9999);
    expect(await findings(folder)).toEqual([
      "error: figure.parquet: the file is missing.",
      "error: residuals.parquet: this is not the file that the manifest lists.",
      expect.stringContaining("error: residuals.parquet: this Parquet file cannot be read"),
    ]);
  });

  test("include the exports, even where the manifest was made to match", async () => {
    const folder = published();
    const hash = () =>
      createHash("sha256")
        .update(fs.readFileSync(join(folder, "catalogue.csv")))
        .digest("hex");
    const before = hash();
    edit(join(folder, "catalogue.csv"), /solved,\d+/, "solved,999");
    edit(join(folder, "manifest.json"), before, hash());
    expect(await findings(folder)).toEqual(["error: catalogue.csv: this export does not match catalogue.parquet."]);
  });

  test("may not pass simulated data off as real", async () => {
    const folder = published();
    edit(join(folder, "manifest.json"), '"simulated": true', '"simulated": false');
    expect(await findings(folder)).toEqual([
      "error: manifest.json: simulated was published as false, and is now true.",
    ]);
  });

  test.each([
    ['"format": 1', '"format": 2', "format 2 is newer than this selenet can read"],
    ['"summary.parquet"', '"../summary.parquet"', "damaged at outputs.0.name: the name leads outside the folder"],
    ['"generator"', '"maker"', "selenet did not write this manifest"],
    ["{", "", "not valid JSON"],
  ])("need a sound manifest: %s as %s", (from, to, message) => {
    const folder = published();
    edit(join(folder, "manifest.json"), from, to);
    expect(() => findPublications(folder)).toThrow(message);
  });
});

describe("the output of another release", () => {
  /** As `published`, but said to be from 0.1.0, without a table and a column that came later, and in other words. */
  function earlier(reduced: ReducedCampaign, change: (rows: any[]) => unknown = () => {}) {
    const { catalogue, notices, ...others } = reduced.reduction.tables;
    const rows = rowsOf(catalogue);
    change(rows);
    const columns = Object.entries(catalogue.declaration.columns).filter(([name]) => name !== "height_share_measured");
    const tables = {
      ...Object.fromEntries(Object.entries(others).filter(([name]) => name !== "suspects")),
      catalogue: tableOf({ ...catalogue.declaration, columns: Object.fromEntries(columns) }, rows),
      notices: tableOf(notices.declaration, [{ severity: "notice", topic: "old", message: "In other words" }]),
    };
    const folder = scratch();
    writeTables({ ...reduced, reduction: { ...reduced.reduction, tables: tables as any } }, folder);
    edit(join(folder, "manifest.json"), /"selenet": ".*"/, '"selenet": "0.1.0"');
    return findPublications(folder)[0];
  }
  async function verdictOf(reduced: ReducedCampaign, publication: ReturnType<typeof earlier>) {
    const { problems, corrections } = await verifyPublication(reduced, publication);
    const errors = problems.filter(({ severity }) => severity === "error").map(({ message }) => message);
    return { errors, corrections: corrections.map(({ words }) => words) };
  }

  test("may lack tables and columns and have other notices, but not other coordinates or craters", async () => {
    expect(await verdictOf(result, earlier(result))).toEqual({ errors: [], corrections: [] });
    for (const [change, message] of [
      [(rows: any[]) => (rows[5].sigma_zeta_km += 0.001), "sigma_zeta_km differs in 1 row"],
      [(rows: any[]) => rows.pop(), "1 row missing"],
    ] as const) {
      expect((await verdictOf(result, earlier(result, change))).errors).toEqual([expect.stringContaining(message)]);
    }
  });

  test("may differ where it has control, as far as weighing otherwise can explain", async () => {
    const folder = scratch();
    fs.cpSync(CAMPAIGN, folder, { recursive: true });
    fs.appendFileSync(join(folder, "campaign.yaml"), "control: {sigma_position_km: 5, sigma_height_km: 3}\n");
    const controlled = reduceFolder(folder);
    const smaller = earlier(controlled, (rows) =>
      rows.forEach((row) => (row.sigma_zeta_km &&= 0.5 * row.sigma_zeta_km)),
    );
    expect(await verdictOf(controlled, smaller)).toEqual({
      errors: [],
      corrections: [expect.stringContaining("the campaign has control")],
    });
    const moved = earlier(controlled, (rows) => rows.forEach((row) => (row.xi_km &&= row.xi_km + 50)));
    expect((await verdictOf(controlled, moved)).errors).toEqual([expect.stringContaining("further off")]);
    // Nothing is excused once the campaign itself has changed.
    fs.appendFileSync(join(folder, "campaign.yaml"), "# edited\n");
    expect((await verdictOf(reduceFolder(folder), smaller)).errors).toHaveLength(1);
  });
});

test("a figure may differ by another machine's rounding, and by no more", async () => {
  const same = (name: string, ...texts: string[]) => sameFigureFile(name, Buffer.from(texts[0]), Buffer.from(texts[1]));
  expect(await same("a.svg", '<path d="M12.1,3h.01"/>', '<path d="M12.09,3.01h.01"/>')).toBe(true);
  expect(await same("a.svg", '<path d="M12.1,3"/>', '<path d="M12.3,3"/>')).toBe(false);
  expect(await same("a.svg", "<text>12</text>", "<text>13</text>")).toBe(false);
  expect(await same("a.csv", "id,xi_km\n7,1737.400001", "id,xi_km\n7,1737.4")).toBe(true);
  expect(await same("a.csv", "id,xi_km\n7,1737.4001", "id,xi_km\n7,1737.4")).toBe(false);
  expect(await same("a.csv", "id\n4000000000000003267", "id\n4000000000000003268")).toBe(false);
});

describe("selenet verify", () => {
  function editedCampaign(...changes: [file: string, from: string | RegExp, to: string][]) {
    const folder = scratch();
    fs.cpSync(CAMPAIGN, folder, { recursive: true });
    for (const [file, from, to] of changes) edit(join(folder, file), from, to);
    return folder;
  }

  test("exits 0 on a machine that rounds otherwise, and notes an input whose change did not matter", () => {
    const rounding = pathToFileURL(join(ROOT, "test", "publish", "other-rounding.js")).href;
    const campaign = editedCampaign(["campaign.yaml", /$/, "# a remark\n"]);
    const run = spawnSync(process.execPath, ["--import", rounding, BIN, "verify", campaign, published()], {
      encoding: "utf8",
    });
    expect(run.stdout).toMatch(/^input: campaign.yaml has changed.\nVerified: .* within the tolerance.\n$/);
    expect(run.status).toBe(0);
  });

  test("exits 1, naming the inputs, settings and numbers that differ", () => {
    const campaign = editedCampaign(["star-plates.csv", "227.459", "227.461"], ["campaign.yaml", "2207", "2307"]);
    const { status, stdout } = selenet(["verify", campaign, published()]);
    expect(status).toBe(1);
    expect(stdout.split("\n").filter((line) => line.startsWith("input"))).toEqual([
      "input: campaign.yaml has changed.",
      "input: star-plates.csv has changed.",
      "input: setting site.height_m was 2207, and is now 2307.",
    ]);
    expect(stdout).toMatch(/catalogue.parquet: xi_km differs in \d+ rows, by up to [\d.]+ km at id/);
  });

  test("exits 1 for a folder that holds no output", () => {
    expect(selenet(["verify", CAMPAIGN, scratch()])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/no manifest.json/),
    });
  });
});

describe("a campaign's archive", () => {
  test("holds what was read and nothing else, with the same bytes in every time zone", async () => {
    const archive = campaignArchive(result);
    const names = ["campaign.yaml", "craters.csv", "exposures.csv", "star-plates.csv", "stars.csv"];
    expect(Object.keys(unzipSync(archive))).toEqual(names);
    vi.stubEnv("TZ", "Pacific/Auckland");
    vi.resetModules();
    const elsewhere = (await import("../../loaders/publish/archive.js")).campaignArchive(result);
    vi.unstubAllEnvs();
    expect(Buffer.compare(archive, elsewhere)).toBe(0);
  });

  test("verifies a report once the files outside the campaign's folder are gone, and shows no path", () => {
    const [home, site] = [scratch(), scratch()];
    const folder = join(home, "campaign");
    fs.cpSync(CAMPAIGN, folder, { recursive: true });
    for (const name of ["private-a", "private-b"]) fs.mkdirSync(join(home, name));
    // Two files of one name. The first is in a code page, so that a notice names it.
    fs.writeFileSync(
      join(home, "private-a", "list.csv"),
      fs.readFileSync(join(folder, "craters.csv"), "utf8").replace(/[^\0-\xff]/g, "?"),
      "latin1",
    );
    fs.rmSync(join(folder, "craters.csv"));
    fs.renameSync(join(folder, "stars.csv"), join(home, "private-b", "list.csv"));
    fs.appendFileSync(
      join(folder, "campaign.yaml"),
      `files:\n  craters: ..\\private-a\\list.csv # kept\n  stars: '${join(home, "private-b", "list.csv")}'\n` +
        `  exposures: '${join(folder, "exposures.csv")}'\nephemeris: {pck: '${referencePath("de405-moon-pa.bpc")}'}\n`,
    );
    const reduced = reduceFolder(folder);
    expect(reduced.reduction.tables.notices.columns.file).toContain("external/list.csv");
    writeTables(reduced, join(site, "data"), { csv: ["notices"] });
    const archive = campaignArchive(reduced);
    fs.writeFileSync(join(site, "campaign.zip"), archive);
    fs.rmSync(home, { recursive: true });

    const settings = Buffer.from(unzipSync(archive)["campaign.yaml"]).toString();
    expect(settings).toContain(
      'craters: "external/list.csv" # kept\n  stars: "external-2/list.csv"\n  exposures: "exposures.csv"',
    );
    for (const text of [
      settings,
      ...fs.readdirSync(join(site, "data")).map((name) => fs.readFileSync(join(site, "data", name), "latin1")),
    ]) {
      expect([home, ROOT, "private-"].filter((path) => text.includes(path))).toEqual([]);
    }
    const { status, stdout } = selenet(["verify", join(site, "campaign.zip"), site]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/^Verified/)]);
  });

  test("is refused if a file changed after it was read", () => {
    const inputs = result.inputs.map((input) => (input.name === "stars.csv" ? { ...input, sha256: "0" } : input));
    expect(() => campaignArchive({ ...result, inputs })).toThrow(
      "stars.csv: the file changed while selenet was working",
    );
  });

  test("may wrap its files in a folder, but may not lead outside or be damaged", async () => {
    const open = async (bytes: Uint8Array) => {
      const path = join(scratch(), "campaign.zip");
      fs.writeFileSync(path, bytes);
      return fs.readdirSync(unzipped(path));
    };
    const byte = Uint8Array.of(1);
    expect(await open(zipSync({ mine: { "campaign.yaml": byte } }))).toEqual(["campaign.yaml"]);
    await expect(open(zipSync({ "../campaign.yaml": byte }))).rejects.toThrow("leads outside the archive");
    await expect(open(campaignArchive(result).subarray(0, 999))).rejects.toThrow("is damaged or cut short");
  });
});
