import { execFile } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { csvParse } from "d3-dsv";
import { parquetReadObjects } from "hyparquet";
import { expect, it } from "vitest";
import { entryFor, stage } from "../../loaders/stages/cache.js";
import { reduction } from "../../loaders/stages/stages.js";
import { scratchFolders } from "../support/cli.js";
import { campaignPath, ROOT } from "../support/paths.js";

const scratch = scratchFolders();

it("each stage's loader runs alone, and writes only its Parquet", async () => {
  const campaign = campaignPath("limb");
  const options = { cwd: ROOT, env: { ...process.env, SELENET_CAMPAIGN: campaign }, encoding: "buffer" } as const;
  const rowsOf = async (name: string) => {
    const args = ["--import", "tsx", join("src", "data", `${name}.parquet.ts`)];
    const { stdout } = await promisify(execFile)(process.execPath, args, options);
    return parquetReadObjects({ file: new Uint8Array(stdout).buffer });
  };
  const listed = (file: string) => csvParse(readFileSync(join(campaign, file), "utf8"));

  const catalogue = (await rowsOf("catalogue")).filter(({ solution }) => solution === "joint");
  expect(catalogue.map(({ id }) => id).sort()).toEqual(
    listed("craters.csv")
      .map(({ id }) => id)
      .sort(),
  );
  const [exposures, plates, residuals, figure, plan] = await Promise.all(
    ["exposures", "plates", "residuals", "figure", "plan"].map(rowsOf),
  );
  const names = listed("exposures.csv").map(({ exposure }) => exposure);
  expect(exposures.map(({ exposure }) => exposure).sort()).toEqual(names.sort());
  // Each has a star plate and a lunar one.
  expect(plates.map(({ exposure, plate }) => `${exposure} ${plate}`).sort()).toEqual(
    names.flatMap((name) => [`${name} lunar`, `${name} star`]).sort(),
  );
  expect(Math.max(...residuals.map((row) => Math.abs(row.residual_x_arcsec)))).toBeLessThan(1);
  expect(figure.map(({ model }) => model)).toContain("sphere");
  expect(plan[0].rank).toBe(1);
});

it("a finished stage is shared until a file that it read changes, wherever that lies", async () => {
  const [root, campaign] = [scratch(), join(scratch(), "campaign")];
  cpSync(campaignPath("limb"), campaign, { recursive: true });
  const stars = join(campaign, "..", "lists", "mine.csv");
  mkdirSync(join(stars, ".."));
  renameSync(join(campaign, "stars.csv"), stars);
  appendFileSync(join(campaign, "campaign.yaml"), "\nfiles: {stars: ../lists/mine.csv}\n");
  let runs = 0;
  const counting = stage("counting", async (job) => (await reduction(job), ++runs));
  const run = () => counting({ campaign, root, entry: entryFor(campaign, root) });

  expect([await run(), await run()]).toEqual([1, 1]);
  const original = readFileSync(stars);
  writeFileSync(stars, original);
  expect(await run()).toBe(1);
  appendFileSync(stars, "\n");
  expect(await run()).toBe(2);
  writeFileSync(stars, original);
  expect(await run()).toBe(1);
  appendFileSync(join(campaign, "craters.csv"), "\n");
  expect(await run()).toBe(3);
});
