import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import type { Problem } from "../../loaders/problems.js";
import { reduceFolder } from "../../loaders/publish/reduce-folder.js";
import { commandFacts } from "../../loaders/report/commands.js";
import { markupOf } from "../../loaders/report/html.js";
import { warningFacts, weightyWarnings } from "../../loaders/report/warnings.js";
import { scratchFolders } from "../support/cli.js";
import { campaignPath } from "../support/paths.js";

const scratch = scratchFolders();
const warning = (topic: string, count?: number, more = {}): Problem => ({
  severity: "warning",
  topic,
  message: "",
  craters: count ? Array.from({ length: count }, (_, id) => ({ id: `${id}`, name: null, words: "" })) : undefined,
  ...more,
});

test.each([
  [warning("unsolved", 4), false],
  [warning("unsolved", 5), true],
  [warning("identity", 2), false],
  [warning("identity", 2, { miscounts: true }), true],
  [warning("comparison"), false],
  [warning("rejected"), true],
  [warning("a kind that is yet to come"), true],
  [warning("weather", 0, { severity: "notice" }), false],
])("of 100 craters, warning %# stands by the abstract or not", (problem, stands) => {
  expect(weightyWarnings([problem], 100)).toEqual(stands ? [problem] : []);
});

test("a crater that the user excluded is named with that cause, and other software takes the package's place", () => {
  const folder = scratch();
  cpSync(campaignPath("single"), folder, { recursive: true });
  const path = join(folder, "campaign.yaml");
  const blunders = { exclude: [{ kind: "crater", id: "3267" }] };
  writeFileSync(path, stringify({ ...parse(readFileSync(path, "utf8")), blunders }));
  appendFileSync(path, "report: { software: ../own/selenet.tgz }\n");
  const result = reduceFolder(folder);

  const { warnings, otherWarnings } = warningFacts(result, {});
  expect(warnings).toBe("");
  const item = parseHTML(`<div>${markupOf(otherWarnings)}</div>`).document.querySelector("li")!;
  const name = /^3267,([^,]+)/m.exec(readFileSync(join(folder, "craters.csv"), "utf8"))![1];
  expect(item.textContent).toMatch(new RegExp(`^crater ${name} left unsolved: .* is excluded in campaign.yaml`));
  expect(item.querySelector("a")!.getAttribute("href")).toBe("craters.html?crater=3267");

  expect(markupOf(commandFacts(result.campaign.settings).verifyCommands)).toContain(
    'install --prefix . "../own/selenet.tgz"',
  );
});
