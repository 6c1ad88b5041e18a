// What the data loaders in src/ call. Each is a process of its own, so the reduction is imported only where it is needed.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { zipSync } from "fflate";
import { describeProblem, type Problem } from "../problems.js";
import { PACKAGE_ROOT } from "../reference/paths.js";

/** Names the folder in which observablehq.config.ts has left the report's files, so that it is reduced only once. */
export const PREPARED = "SELENET_PREPARED";

/** The campaign, or folder of pictures, that Framework's own commands work on. */
export const chosenCampaign = (): string =>
  process.env.SELENET_CAMPAIGN || join(PACKAGE_ROOT, "data", "campaigns", "noisy");

/** On standard error, since a loader's output is its file. */
export function printWarnings(problems: readonly Problem[]): void {
  for (const problem of problems)
    if (problem.severity === "warning") console.warn(`warning: ${describeProblem(problem)}`);
}

/** `path` itself if it is a campaign; for pictures, the campaign that measuring them gives. */
export async function campaignFolderOf(path: string): Promise<string> {
  const { isPictureFolder } = await import("../measure/sources/folder.js");
  if (!isPictureFolder(path)) return path;
  const { measureIntoCache } = await import("../publish/measure-pictures.js");
  const { folder, problems } = await measureIntoCache(path);
  printWarnings(problems);
  return folder;
}

/** One of the report's tables as Parquet. */
export async function parquetOf(table: string): Promise<Uint8Array> {
  const [address, prepared] = [`data/${table}.parquet`, process.env[PREPARED]];
  let bytes: Uint8Array | undefined;
  if (prepared) {
    if (existsSync(join(prepared, address))) bytes = readFileSync(join(prepared, address));
  } else {
    const [{ reduceFolder }, { contentOf }] = await Promise.all([
      import("../publish/reduce-folder.js"),
      import("../report/content.js"),
    ]);
    bytes = contentOf(reduceFolder(await campaignFolderOf(chosenCampaign()))).files.get(address);
  }
  if (!bytes) throw new Error(`The report has no table named ${table}`);
  return bytes;
}

/** A folder of the site as an archive, from which Framework takes each file that is asked for. */
export function archiveOf(name: string): Uint8Array {
  const prepared = process.env[PREPARED];
  if (!prepared) throw new Error("This loader is run by `observable preview` and `observable build`");
  const folder = join(prepared, name);
  const files = (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [])
    .filter((file) => statSync(join(folder, file)).isFile() && !file.endsWith(".parquet"))
    .map((file) => [file.replaceAll(sep, "/"), readFileSync(join(folder, file))]);
  return zipSync(Object.fromEntries(files), { level: 0 });
}
