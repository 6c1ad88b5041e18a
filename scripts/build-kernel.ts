// Compiles the SIMD kernel into a module, so that it needs no file of its own at run time.
import { readFileSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";

const folder = new URL("../loaders/maths/dense/", import.meta.url);
const wabt = await loadWabt();
const kernel = wabt.parseWat("multiply.wat", readFileSync(new URL("multiply.wat", folder), "utf8"), {
  simd: true,
  threads: true,
});
const { buffer } = kernel.toBinary({});
new WebAssembly.Module(Uint8Array.from(buffer)); // Throws if it is not valid.
writeFileSync(
  new URL("multiply-wasm.ts", folder),
  "// Made from multiply.wat by `npm run build:kernel`. Edit that file, not this one.\n// prettier-ignore\n" +
    `export const MULTIPLY_WASM: readonly number[] = [${buffer.join(",")}];\n`,
);
