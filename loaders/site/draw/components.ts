import { join } from "node:path";
import { build } from "esbuild";
import { BUNDLE_FOLDER, BUNDLING } from "../framework/scripts.js";
import { SOURCE_FOLDER } from "../pages.js";
import type { Workshop } from "../../../src/components/kit/workshop-types.js";

/** What linkedom gives in place of a browser's `window`. */
export type FakeWindow = Window & typeof globalThis;

/**
 * The pages' components, loaded in Node. The browser's names are parameters of the bundle, so nothing global changes.
 * Returns what stands for `import` in a page's code.
 */
export async function loadComponents(
  names: readonly string[],
  { document, Node, NodeList }: FakeWindow,
  workshop: Workshop,
): Promise<(specifier: string) => Promise<unknown>> {
  const imports = names.map(
    (name) => `${JSON.stringify(`./${BUNDLE_FOLDER}/${name}.js`)}: () => import(${JSON.stringify(`./${name}.js`)})`,
  );
  const { outputFiles } = await build({
    ...BUNDLING,
    stdin: { contents: `export default {${imports.join()}}`, resolveDir: join(SOURCE_FOLDER, "components") },
    external: ["@duckdb/duckdb-wasm"],
    format: "iife",
    globalName: "bundle",
    write: false,
  });
  const scope = {
    window: { document },
    document,
    Node,
    NodeList,
    HTMLCollection: NodeList,
    location: { search: "" },
    selenetWorkshop: workshop,
  };
  const modules = new Function(...Object.keys(scope), `${outputFiles[0].text}\nreturn bundle.default;`)(
    ...Object.values(scope),
  );
  return async (specifier) => {
    if (!Object.hasOwn(modules, specifier)) throw new Error(`${specifier} can be loaded only in a browser`);
    return modules[specifier]();
  };
}
