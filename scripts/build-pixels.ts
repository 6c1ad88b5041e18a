// Compiles kernels/ into a module, so that it needs no file of its own at run time. With --check, only compares.
import { ok } from "node:assert";
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const TARGET = "loaders/maths/pixels/kernel-wasm.ts";
// Warning 112 is of vectors passed to JavaScript, and none is.
const OPTIONS = "--outFile kernel.wasm --runtime stub --noAssert --enable simd --use abort= --disableWarning 112";

let plain = new Uint8Array();
const { error } = await asc.main(["kernels/index.ts", ...OPTIONS.split(" ")], {
  stderr: process.stderr,
  writeFile: (_name, bytes) => void (plain = Uint8Array.from(bytes as Uint8Array)),
});
if (error) throw error;

// The kernels are written in very small functions, and Node does not inline one in another.
const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
const kernel = binaryen.readBinary(plain);
kernel.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals);
binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
binaryen.setAlwaysInlineMaxSize(600);
kernel.optimize();
ok(kernel.validate());

const text = `// Made from kernels/ by \`npm run build:pixels\`. Edit those files, not this one.
// prettier-ignore
export const PIXELS_WASM = "${Buffer.from(kernel.emitBinary()).toString("base64")}" as string;
`;
if (process.argv.includes("--check")) ok(readFileSync(TARGET, "utf8") === text, "Run npm run build:pixels");
else writeFileSync(TARGET, text);
