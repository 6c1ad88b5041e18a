import { expect, it } from "vitest";
import { campaignPath } from "../support/paths.js";
import { drawnReport } from "./drawn.js";
import { expectMethod } from "./method.js";

it("the Method of an archive of plates tells of radio, UT2, FK4 and lamps, and of no measuring of pictures", async () => {
  const report = await drawnReport(campaignPath("archive"));
  const equations = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 17, 18, 19, 20, 21, 22];
  expectMethod(report, equations, /measured by program|By the terrain|without stars|bright limb|UT0/);
  expect(report.text("method")).toMatch(/set by radio.*FK4.*Eight lamps/);
});
