import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support/paths.js";

/** What loaders/site/framework imports, and the files whose ways it counts on. */
// prettier-ignore
const RELIED_ON = [
  "config.js", "info.js", "javascript/transpile.js", "loader.js", "markdown.js", "sql.js",
  "client/main.js", "client/stdlib/fileAttachment.js", "javascript/module.js", "node.js", "npm.js", "preview.js", "render.js",
  "client/stdlib/tex.js",
];

it("Framework's private modules are those that the adapter was written for", () => {
  const hash = createHash("sha256");
  for (const name of RELIED_ON)
    hash.update(readFileSync(join(ROOT, "node_modules/@observablehq/framework/dist", name)));
  const advice = "Framework has changed. Check each file of loaders/site/framework against it, then renew this hash.";
  expect(hash.digest("hex").slice(0, 16), advice).toBe("8cd9867d58cb614f");
});

it("only the adapter names them", () => {
  const sources = ["loaders", "src"].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(ts|md)$/.test(name) && !name.includes(".observablehq"))
      .map((name) => join(folder, name)),
  );
  const uses = sources.flatMap((file) =>
    Array.from(readFileSync(join(ROOT, file), "utf8").matchAll(/framework\/dist\/([\w/.]+)/g), ([, name]) => ({
      file,
      name,
    })),
  );
  expect(uses.length).toBeGreaterThan(0);
  const adapter = join("loaders", "site", "framework");
  expect(uses.filter(({ file, name }) => !file.startsWith(adapter) || !RELIED_ON.includes(name))).toEqual([]);
});
