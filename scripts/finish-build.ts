import { chmodSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

/** These hold a class or a state that the rest of the command line shares, so each must exist once. */
const SHARED: Record<string, string> = {
  "problems.js": "../problems.js",
  "print.js": "./print.js",
  "progress.js": "./progress.js",
};

await build({
  entryPoints: ["loaders/cli/reduce-work.ts"],
  outfile: "dist/cli/reduce-work.js",
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
  plugins: [
    {
      name: "shared",
      setup: (bundler) =>
        bundler.onResolve({ filter: /^\..*\/(problems|print|progress)\.js$/ }, ({ path }) => ({
          path: SHARED[basename(path)],
          external: true,
        })),
    },
  ],
});
chmodSync("dist/cli/main.js", 0o755);
