// Exits 0 if dist/ is newer than every source, so that `npm start` need not compile what `npm ci` just has.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

// The last file that a build writes.
const builtMs = statSync(join("dist", "cli", "reduce-work.js"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const sources = ["loaders", "src"].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts") && !name.includes(".observablehq"))
    .map((name) => join(folder, name)),
);
process.exitCode = sources.every((path) => statSync(path).mtimeMs < builtMs) ? 0 : 1;
