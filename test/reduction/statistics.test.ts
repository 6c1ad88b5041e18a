import { describe, expect, test } from "vitest";
import { TERRAIN } from "../../loaders/campaign/types.js";
import { summaryLines } from "../../loaders/cli/reduction-summary.js";
import { rowsOf } from "../../loaders/index.js";
import { NO_GLOBAL_TEST, PAPER_SIGMAS } from "../../loaders/schema/caveats.js";
import { globalVerdict } from "../../loaders/tables/global-test.js";
import { patchShare } from "../../loaders/tables/patch-share.js";
import { campaignOf, reduced } from "../support/campaigns.js";

describe("the share of a height that was measured", () => {
  test("a patch sees less of the relief the larger and the more foreshortened it is", () => {
    expect(patchShare(0, 1)).toBe(1);
    expect(patchShare(Infinity, 1)).toBe(0);
    // The weight's mean radius is 8/15 of the patch's, and GLD100's relief has a correlation of 0.66 at 32 km.
    expect(patchShare(60, 1)).toBeCloseTo(0.66, 1);
    expect(patchShare(60, 0.3)).toBeLessThan(patchShare(60, 1) - 0.1);
  });

  test("is less than 1 with stars and no control, in both solutions, where patches were matched", () => {
    const sharesWith = (patchRadiusPx: number | null) => {
      const campaign = campaignOf("single");
      campaign.settings.instrument.pixelMm = 0.005;
      for (const exposure of patchRadiusPx ? campaign.exposures : []) {
        const { craters } = exposure.starPlate;
        craters.method = new Uint8Array(craters.xMm.length).fill(TERRAIN);
        exposure.patchRadiusPx = patchRadiusPx;
      }
      const solved = reduced(campaign).catalogue.filter(({ status }) => status === "solved");
      return solved.map((row) => row.height_share_measured!);
    };
    const [own, narrow, wide] = [null, 10, 40].map(sharesWith);
    expect(new Set(own)).toEqual(new Set([1]));
    expect(narrow.every((share, row) => share < 1 && wide[row] < share)).toBe(true);
  });
});

describe("the global test", () => {
  test("is no test where the errors are taken from the residuals, whatever was declared", () => {
    for (const factor of [0.25, 1]) {
      const campaign = campaignOf("photograph");
      for (const key of ["craterMm", "craterPx"])
        campaign.settings.sigma[key] &&= campaign.settings.sigma[key] * factor;
      const { summary, tables } = reduced(campaign);
      expect(summary).toMatchObject({
        global_test: NO_GLOBAL_TEST,
        n_errors_from_residuals: summary.n_measurements_used,
      });
      expect(rowsOf(tables.variance_components).find(({ source }) => source === "craters")?.share_from_residuals).toBe(
        1,
      );
      expect(summaryLines(tables).join("\n")).toContain("near 1 by construction");
    }
  });

  test("still fails where the residuals are plainly too large, and says when it is partly by construction", () => {
    expect(globalVerdict(1e-9, 1.5, 1)).toBe("errors larger than declared");
    expect(globalVerdict(1e-9, 1.02, 1)).toBe(NO_GLOBAL_TEST);
    expect(globalVerdict(0.5, 1, 0.1)).toBe("passed, with some errors taken from the residuals");
    expect(globalVerdict(0.5, 1, 0)).toBe("passed");
  });
});

test("the terminal says what a catalogue rests on, and what the paper's sigmas leave out", () => {
  const { summary, tables } = reduced(campaignOf("single"));
  expect(summary).toMatchObject({ methods: "table", origin: "centre of mass", n_errors_from_residuals: 0 });
  expect(summaryLines(tables)).toEqual(expect.arrayContaining([summary.basis, PAPER_SIGMAS]));
});
