// Node takes about a millisecond to load each module, so what every command loads, and what `reduce` does, is joined.
import { chmodSync, readFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build, type Plugin } from "esbuild";

/** These hold a class or a state, so each must exist once. */
const SHARED = ["problems.js", "cli/print.js", "cli/progress.js"].map((name) => resolve("loaders", name));
/** Each is dozens of files. */
const INCLUDED = ["yaml", "hyparquet", "hyparquet-writer"];

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Leaves out the shared modules, and whatever is imported only when it is needed. */
const leaveOut: Plugin = {
  name: "leave out",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
      const target = resolve(resolveDir, path);
      if (kind !== "dynamic-import" && !SHARED.includes(target)) return null;
      return { path: `./${relative("loaders/cli", target).replaceAll("\\", "/")}`, external: true };
    }),
};

async function join(name: string, included: readonly string[], banner = ""): Promise<void> {
  await build({
    entryPoints: [`loaders/cli/${name}.ts`],
    outfile: `dist/cli/${name}.js`,
    bundle: true,
    external: Object.keys(dependencies).filter((dependency) => !included.includes(dependency)),
    banner: { js: banner },
    platform: "node",
    format: "esm",
    target: "node20",
    plugins: [leaveOut],
  });
}

const licences = INCLUDED.map(
  (name) => `/* Includes ${name}:\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/\n`,
);
// yaml is CommonJS, and needs `require`.
const REQUIRE = `import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);`;
await join("reduce-work", INCLUDED, licences.join("") + REQUIRE);
await join("main", []);
chmodSync("dist/cli/main.js", 0o755);
