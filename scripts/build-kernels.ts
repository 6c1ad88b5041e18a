// Compiles kernels/ into modules, so that they need no file of their own at run time. With --check, only compares.
import { ok } from "node:assert";
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

// Warning 112 is of vectors passed to JavaScript, and none is.
const OPTIONS = "--outFile kernel.wasm --runtime stub --noAssert --enable simd --use abort= --disableWarning 112";
const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals, Atomics } = binaryen.Features;
const FEATURES = SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals;

/** The kernels are written in very small functions, and Node does not inline one in another: up to `inlined` are. */
async function compiled(folder: string, inlined: { always: number; ifCalledOnce: number }, more = ""): Promise<string> {
  let plain = new Uint8Array();
  const { error } = await asc.main([`kernels/${folder}/index.ts`, ...`${OPTIONS} ${more}`.trim().split(" ")], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => void (plain = Uint8Array.from(bytes as Uint8Array)),
  });
  if (error) throw error;
  const kernel = binaryen.readBinary(plain);
  kernel.setFeatures(FEATURES | (more.includes("threads") ? Atomics : 0));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(inlined.always);
  binaryen.setOneCallerInlineMaxSize(inlined.ifCalledOnce);
  kernel.optimize();
  ok(kernel.validate());
  return Buffer.from(kernel.emitBinary()).toString("base64");
}

function write(target: string, modules: Record<string, string>): void {
  const text = [
    "// Made from kernels/ by `npm run build:kernels`. Edit those files, not this one.\n",
    ...Object.entries(modules).map(
      ([name, code]) => `// prettier-ignore\nexport const ${name} = "${code}" as string;\n`,
    ),
  ].join("");
  if (process.argv.includes("--check")) ok(readFileSync(target, "utf8") === text, "Run npm run build:kernels");
  else writeFileSync(target, text);
}

write("loaders/maths/pixels/kernel-wasm.ts", {
  PIXELS_WASM: await compiled("pixels", { always: 600, ifCalledOnce: -1 }),
});

// V8 optimises a function only between its calls, so the loops of a long task must stay functions of their own.
const SHALLOW = { always: 70, ifCalledOnce: 70 };
const IMPORTED = "--importMemory --noExportMemory --initialMemory 1";
write("loaders/maths/dense/kernel-wasm.ts", {
  ALGEBRA_WASM: await compiled("algebra", SHALLOW, IMPORTED),
  SHARED_ALGEBRA_WASM: await compiled(
    "algebra",
    SHALLOW,
    `${IMPORTED} --enable threads --sharedMemory --maximumMemory 65536`,
  ),
});
