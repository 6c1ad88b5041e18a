// Node takes about a millisecond to load each module, so those that a user waits for are joined.
import { chmodSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { PACKED_ENGINE, packEngine } from "../loaders/site/assets.js";

/** In the main thread these must exist once, since they hold a class or a state. */
const SHARED = ["problems.js", "cli/print.js", "cli/progress.js"].map((name) => resolve("loaders", name));
/** Each is dozens of files. */
const INCLUDED = ["yaml", "hyparquet", "hyparquet-writer"];

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Leaves out the shared modules, and whatever is imported only when it is needed. */
const leaveOut = (entry: string): Plugin => ({
  name: "leave out",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
      const target = resolve(resolveDir, path);
      if (kind !== "dynamic-import" && !SHARED.includes(target)) return null;
      return { path: `./${relative(dirname(entry), target).replaceAll("\\", "/")}`, external: true };
    }),
});

const licences = INCLUDED.map(
  (name) => `/* Includes ${name}:\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/\n`,
);
// yaml is CommonJS, and needs `require`.
const BANNER = `${licences.join("")}import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);`;

/** Every entry lies one folder deep, like reference/paths.ts, which finds the package from its own place. */
async function join(name: string, { ownThread = false, included = INCLUDED } = {}): Promise<void> {
  const entry = `loaders/${name}.ts`;
  await build({
    entryPoints: [entry],
    outfile: `dist/${name}.js`,
    bundle: true,
    external: Object.keys(dependencies).filter((dependency) => !included.includes(dependency)),
    banner: { js: included.length > 0 ? BANNER : "" },
    platform: "node",
    format: "esm",
    target: "node20",
    plugins: ownThread ? [] : [leaveOut(entry)],
  });
}

if (!existsSync(PACKED_ENGINE)) writeFileSync(PACKED_ENGINE, packEngine());
await join("measure/worker", { ownThread: true });
await join("stages/reduction-work");
await join("cli/main", { included: [] });
chmodSync("dist/cli/main.js", 0o755);
// `npm start` runs this first, and tsx would take a second to.
await build({ entryPoints: ["scripts/is-built.ts"], outfile: "dist/is-built.js", format: "esm" });
// is-built.ts goes by this one's time.
await join("cli/reduce-work");
