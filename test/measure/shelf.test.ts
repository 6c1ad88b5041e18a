import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { joinedFiles } from "../../loaders/formats/write/content.js";
import { Shelf } from "../../loaders/measure/shelf.js";
import { scratchFolders } from "../support/cli.js";

const scratch = scratchFolders();
afterEach(() => void vi.unstubAllEnvs());

test.each([
  ["in a file that has no name", "", false],
  ["in memory where there is no temporary folder", "missing", true],
])("a shelf keeps bytes %s", (_, name, inMemory) => {
  const folder = scratch();
  for (const variable of ["TMPDIR", "TEMP"]) vi.stubEnv(variable, join(folder, name));
  const shelf = new Shelf();
  const texts = ["first", "", "third"];
  const files = new Map(texts.map((text) => [text, shelf.keep(Buffer.from(text))]));
  expect(files.get("first") instanceof Uint8Array).toBe(inMemory);
  for (let again = 0; again < 2; again++) expect([...joinedFiles(files).values()].map(String)).toEqual(texts);
  expect(readdirSync(folder)).toEqual([]);
  shelf.close();
});
