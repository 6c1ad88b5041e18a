import { readFileSync } from "node:fs";
import loadWabt from "wabt";

/** The dense kernel compiled for a memory of its own, and for one that threads share. */
export async function kernelModules(): Promise<Record<"own" | "shared", number[]>> {
  const wabt = await loadWabt();
  const source = readFileSync(new URL("../loaders/maths/dense/multiply.wat", import.meta.url), "utf8");
  const compiled = (memory: string): number[] => {
    const kernel = wabt.parseWat("multiply.wat", source.replace("(memory 1)", memory), { simd: true, threads: true });
    return [...kernel.toBinary({}).buffer];
  };
  return { own: compiled("(memory 1)"), shared: compiled("(memory 1 65536 shared)") };
}
