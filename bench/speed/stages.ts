// One reduction in a fresh process, timed stage by stage.
import type * as Library from "../../loaders/index.js";

// The built code is what users run.
const { reduceFolder, writeTables }: typeof Library = await import(
  new URL("../../dist/index.js", import.meta.url).href
);

const [folder, out] = process.argv.slice(2);
const marks: [stage: string, atMs: number][] = [];
const begin = (stage: string): number => marks.push([stage, performance.now()]);

const result = reduceFolder(folder, { onProgress: begin });
begin("writing");
writeTables(result, out);
begin("");
console.log(
  marks
    .slice(0, -1)
    .map(([stage, atMs], i) => `${stage} ${((marks[i + 1][1] - atMs) / 1000).toFixed(2)}`)
    .join(", "),
);
