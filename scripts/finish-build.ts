import { chmodSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

/** These hold a class or a state that the rest of the command line shares, so each must exist once. */
const SHARED: Record<string, string> = {
  [resolve("loaders/problems.js")]: "../problems.js",
  [resolve("loaders/cli/print.js")]: "./print.js",
  [resolve("loaders/cli/progress.js")]: "./progress.js",
};

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

// One file loads faster than two hundred, and `reduce` is the command that an observer waits for.
await build({
  entryPoints: ["loaders/cli/reduce-work.ts"],
  outfile: "dist/cli/reduce-work.js",
  bundle: true,
  // yaml is some seventy files, which take Node a twentieth of a second to find. Being CommonJS, it needs `require`.
  external: Object.keys(dependencies).filter((name) => name !== "yaml"),
  banner: {
    js: `/* Includes yaml:\n${readFileSync("node_modules/yaml/LICENSE", "utf8")}*/
import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);`,
  },
  platform: "node",
  format: "esm",
  target: "node20",
  plugins: [
    {
      name: "shared",
      setup: (bundler) =>
        bundler.onResolve({ filter: /^\..*\/(problems|print|progress)\.js$/ }, ({ path, resolveDir }) => {
          const shared = SHARED[resolve(resolveDir, path)];
          return shared ? { path: shared, external: true } : null;
        }),
    },
  ],
});
chmodSync("dist/cli/main.js", 0o755);
