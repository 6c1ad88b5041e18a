// Framework takes each `npm:` library, its own `Inputs` and `Plot` among them, from the internet, and has no setting for
// another source. So its requests are answered here, from node_modules.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { inputError } from "../../problems.js";
import { installed, PACKAGE_ROOT } from "../../reference/paths.js";
import { LIBRARIES } from "../assets.js";
import { cacheOf } from "./loaders.js";

export const BUNDLING = {
  absWorkingDir: PACKAGE_ROOT,
  bundle: true,
  target: "es2022",
  // Whatever project the package is installed in, its tsconfig.json has no say.
  tsconfigRaw: {},
  logLevel: "silent",
} satisfies BuildOptions;

/** A request for a file is /npm/NAME@VERSION/PATH. Any other asks for a library's latest version. */
async function answer(address: string): Promise<Response> {
  const [, wantsFile, name = "", path = ""] =
    /^\/(npm\/)?((?:@[^/]+\/)?[^/@]+)[^/]*\/?(.*)/.exec(new URL(address).pathname) ?? [];
  const library = installed(name);
  if (!wantsFile) {
    // It asks about every library that a page could use. What else happens to be installed must not change the site.
    const isOurs = LIBRARIES.includes(name) || name === "htl";
    const version = (isOurs || path !== "latest" ? library?.version : null) ?? "0.0.0";
    return Response.json({ version, versions: { [version]: {} } });
  }
  if (!library) {
    const advice = `A report is built without the internet, so install it beside selenet: npm install ${name}`;
    throw inputError("page", `a page needs the library ${name}. ${advice}`);
  }
  if (!path.endsWith("+esm")) return new Response(readFileSync(join(library.folder, path)));
  const entryPoints = [`${name}/${path}`.replace(/\/\+esm$/, "")];
  const { outputFiles } = await build({ ...BUNDLING, entryPoints, format: "esm", minify: true, write: false });
  return new Response(outputFiles[0].text, { headers: { "Content-Type": "application/javascript" } });
}

/** `onRefusal` hears first of a library that is not installed. Framework would call that a fault of its own. */
export function stayOffline(onRefusal: (error: unknown) => void): void {
  globalThis.fetch = (address) => answer(String(address)).catch((error) => (onRefusal(error), Promise.reject(error)));
}

/** Framework would bundle these itself, a package at a time, in every build. It uses what its cache holds. */
export async function bundleLibraries(root: string): Promise<void> {
  const outdir = join(cacheOf(root), "_node");
  const entryPoints = LIBRARIES.map((name) => ({ in: name, out: `${name}@${installed(name)?.version}/index` }));
  if (entryPoints.every(({ out }) => existsSync(join(outdir, `${out}.js`)))) return;
  const output = { outdir, chunkNames: "shared/[hash]", splitting: true, minify: true };
  await build({ ...BUNDLING, ...output, entryPoints, format: "esm" });
}
