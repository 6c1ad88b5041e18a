import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { readCampaign } from "../../loaders/campaign/read.js";
import { reduceFolder } from "../../loaders/publish/reduce-folder.js";
import { writeTables } from "../../loaders/publish/write-tables.js";
import { campaigns, CLEAN, contentOf, TEMPLATE } from "./support.js";

const { fileWith, folderWith } = campaigns();
const under = (prefix: string) => Object.entries(CLEAN).map(([name, text]) => [prefix + name, text]);
const zipOf = (...entries: string[][]) =>
  fileWith("кампания 1.ZIP", zipSync(Object.fromEntries(entries.map(([name, text]) => [name, strToU8(text)]))));

describe("a zipped campaign", () => {
  it.each(["", "./", "Луна 1971/", "a\\b\\"])("reads like its folder, under %j", (prefix) => {
    const zip = zipOf(["__MACOSX/._campaign.yaml", "x"], ["notes.txt", "x"], ...under(prefix));
    expect(contentOf(readCampaign(zip))).toEqual(contentOf(readCampaign(TEMPLATE)));
  });

  it("is reduced and written by the library", () => {
    const result = reduceFolder(zipOf(...under("c/")));
    expect(result.reduction.tables.catalogue).toEqual(reduceFolder(TEMPLATE).reduction.tables.catalogue);
    expect(writeTables(result, join(folderWith({}), "out"))).toContain("catalogue.parquet");
  });

  it.each<[string, string[][], RegExp]>([
    ["an entry that leads outside", [["../x", ""], ...under("")], /"..\/x" leads outside/],
    ["two campaigns", [...under("a/"), ...under("b/")], /"a" and "b" are both campaigns/],
    ["no campaign", [["a.txt", ""]], /^campaign.yaml: the file is missing; it should be in .*кампания 1.ZIP/],
  ])("is refused with %s", (_, entries, message) => {
    expect(() => readCampaign(zipOf(...entries))).toThrow(message);
  });
});
