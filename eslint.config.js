import { fileURLToPath, URL } from "node:url";
import js from "@eslint/js";
import tseslint from "typescript-eslint";
import imports from "./scripts/lint/imports.js";

// Each may import only from those before it.
// prettier-ignore
const ORDER = [
  "problems.ts", "wording.ts", "maths/", "time/", "sky/", "schema/", "formats/", "reference/", "campaign/", "surface/",
  "measure/", "plates/", "adjust/", "suspects/", "figure/", "simulate/", "tables/", "check.ts", "reduce.ts", "publish/",
  "report/", "stages/cache.ts", "site/", "draw/", "stages/", "verify/", "index.ts", "cli/",
].map((name) => `loaders/${name}`);

// The browser loads pages and components, so they import nothing from outside src/. Data loaders run in Node.
const ALSO = {
  "loaders/draw/": ["src/components/"],
  "src/components/": [],
  "src/": ["loaders/"],
};

export default tseslint.config(
  { ignores: ["dist/", "out/", "**/.observablehq/", ".selenet/"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["{loaders,src}/**/*.{ts,js}"],
    plugins: { imports },
    rules: {
      "imports/order": ["error", { root: fileURLToPath(new URL(".", import.meta.url)), order: ORDER, also: ALSO }],
      "imports/no-cycle": "error",
    },
  },
  {
    files: ["test/**"],
    rules: { "@typescript-eslint/no-non-null-assertion": "off", "@typescript-eslint/no-explicit-any": "off" },
  },
);
