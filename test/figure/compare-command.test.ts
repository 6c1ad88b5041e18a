import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolders, selenet } from "../support/cli.js";
import { campaignPath, describeWithPublic, publicPath } from "../support/paths.js";

const scratch = scratchFolders();
const EXACT = campaignPath("exact");
const TRUTH = join(EXACT, "truth", "craters.csv");

function compared(...args: string[]) {
  const [{ parameters, differences }] = JSON.parse(selenet(["compare", ...args, "--json"]).stdout).references;
  return { differences, ...Object.fromEntries(parameters.map((row: any) => [row.parameter, row])) };
}

describe("selenet compare", () => {
  test.each(["mean-earth", "principal-axis"])(
    "a noise-free campaign agrees with its truth in the %s frame",
    (frame) => {
      const result = compared(EXACT, "--catalogue", TRUTH, "--frame", frame);
      expect(result.differences).toHaveLength(150);
      expect(Math.abs(result.shift_zeta.value)).toBeLessThan(0.001);
      expect(Math.abs(result.rotation_eta.value)).toBeLessThan(0.1);
      expect(result.scale.rms_km).toBeLessThan(0.001);
    },
  );

  test("a catalogue given in the wrong frame shows the published angles between the frames", () => {
    const file = join(scratch(), "principal.csv");
    writeFileSync(file, readFileSync(TRUTH, "utf8").replace("lon_deg,lat_deg,radius_km", "a,b,c"));
    const result = compared(EXACT, "--catalogue", file, "--frame", "mean-earth");
    // ME = Rx(−0.29″) Ry(−79.12″) Rz(−62.72″) PA turns the axes, so it turns vectors the other way.
    expect([result.rotation_zeta, result.rotation_xi, result.rotation_eta].map(({ value }) => value)).toEqual(
      [0.29, 79.12, 62.72].map((arcsec) => expect.closeTo(arcsec, 1)),
    );
  });

  test("without flags it takes the campaign's references, and says that the data are simulated", () => {
    const folder = scratch();
    cpSync(EXACT, folder, { recursive: true });
    expect(selenet(["compare", folder])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("nothing to compare"),
    });
    appendFileSync(
      join(folder, "campaign.yaml"),
      "references:\n  - {name: Truth, catalogue: truth/craters.csv, frame: mean-earth}\n",
    );
    expect(selenet(["compare", folder]).stdout).toMatch(
      /simulated data[^]*Ours minus Truth, 150 craters[^]*scale +ppm/,
    );
  });

  test("a catalogue without names is matched by position, and the shipped terrain needs no file", () => {
    const folder = scratch();
    cpSync(EXACT, folder, { recursive: true });
    const header = readFileSync(TRUTH, "utf8").replace(/^id,/, "a,").replace(",name,", ",b,");
    writeFileSync(join(folder, "other.csv"), header.replace("lon_deg,lat_deg", "LON_CIRC_IMG,LAT_CIRC_IMG"));
    const references =
      "references:\n  - {catalogue: other.csv, frame: mean-earth}\n  - {name: GLD100, terrain: shipped}\n";
    appendFileSync(join(folder, "campaign.yaml"), references);
    expect(selenet(["compare", folder]).stdout).toMatch(
      /Matched by position: 150 craters of our 150, within 0.5 km[^]*shift_xi +km +-?0.000[^]*minus GLD100, 150 craters:\n.*does not prove/,
    );
  });

  test("the frame is never guessed, and a catalogue of other craters fails", () => {
    expect(selenet(["compare", EXACT, "--catalogue", TRUTH]).status).toBe(2);
    const file = join(scratch(), "other.csv");
    writeFileSync(file, "id,lon_deg,lat_deg\nx,1,2\n");
    const result = selenet(["compare", EXACT, "--catalogue", file, "--frame", "mean-earth"]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("No comparison") });
  });
});

describeWithPublic("selenet compare --lola", () => {
  test("heights from the real photograph follow LOLA's", () => {
    const result = compared(campaignPath("photograph"), "--lola", publicPath("surface", "ldem_4.img"));
    expect(result.height_correlation.value).toBeGreaterThan(0.5);
    expect(result.height_correlation.n_craters).toBeGreaterThan(1700);
  });
});
