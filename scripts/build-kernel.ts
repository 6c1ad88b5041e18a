// Compiles the SIMD kernel into a module, so that it needs no file of its own at run time.
import { writeFileSync } from "node:fs";
import { kernelModules } from "./kernel-modules.js";

writeFileSync(
  new URL("../loaders/maths/dense/multiply-wasm.ts", import.meta.url),
  "// Made from multiply.wat by `npm run build:kernel`. Edit that file, not this one.\n// prettier-ignore\n" +
    `export const MULTIPLY_WASM: Record<"own" | "shared", readonly number[]> = ${JSON.stringify(await kernelModules())};\n`,
);
