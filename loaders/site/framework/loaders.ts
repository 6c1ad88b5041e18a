// Pages depend on what the data loaders give, and Framework runs a loader only after it has read the pages. So its own
// resolver is asked beforehand. What that gives lands in Framework's cache, and no loader runs twice.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { setCurrentDate } from "@observablehq/framework/dist/config.js";
import { LoaderResolver } from "@observablehq/framework/dist/loader.js";
import { unzipSync } from "fflate";
import { inputError } from "../../problems.js";
import { type Job, stampOfCode } from "../../stages/cache.js";
import { writeInto } from "../work-folder.js";

/** `page` is the file that asks, for a message. */
export type FileLoader = (address: string, page?: string) => Promise<Uint8Array>;

/** This Node, since an installed package cannot count on `node` or `tsx` being on the PATH. */
const TYPESCRIPT = [process.execPath, "--import", pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href];
export const INTERPRETERS = { ".js": [process.execPath], ".ts": TYPESCRIPT };

export const cacheOf = (root: string): string => join(root, ".observablehq", "cache");

/** Framework joins paths with forward slashes on every system. */
export const frameworkPath = (path: string): string => path.replaceAll(sep, "/");

/** Framework takes a loader's old output for good while the loader's file is unchanged, whatever the campaign. */
function forgetOtherCampaigns({ root, entry }: Job): void {
  const [cache, owner] = [cacheOf(root), `${entry} ${stampOfCode(root)}`];
  const ownerPath = join(cache, "_owner");
  if (existsSync(ownerPath) && readFileSync(ownerPath, "utf8") === owner) return;
  mkdirSync(cache, { recursive: true });
  for (const name of readdirSync(cache)) {
    if (!["_node", "_npm"].includes(name)) rmSync(join(cache, name), { recursive: true, force: true });
  }
  writeFileSync(ownerPath, owner);
}

/** Gives any file of the site that Framework can find or have a loader make. */
export function fileLoader(job: Job): FileLoader {
  forgetOtherCampaigns(job);
  const resolver = new LoaderResolver({ root: frameworkPath(job.root), interpreters: INTERPRETERS });
  const quiet = { logger: { log: () => undefined }, output: { write: () => undefined } };
  return async (address, page = address) => {
    const loader = resolver.find(`/${address}`);
    if (!loader)
      throw inputError("page", `it needs ${address}, and there is no such file or data loader.`, { file: page });
    const made = await loader.load({ useStale: true }, quiet).catch(({ message }: Error) => {
      throw inputError("loader", `it could not give ${address} (${message}).`, { file: loader.path });
    });
    return readFileSync(join(job.root, made));
  };
}

/**
 * Framework would run the loaders one by one after the pages, and open an archive anew for each file in it. Here they run
 * beside the pages, and each archive is opened once. Framework meets any failure again, and reports it.
 */
export async function loadAhead(job: Job, addresses: readonly string[]): Promise<void> {
  const load = fileLoader(job);
  for (const name of new Set(addresses.map((address) => address.replace(/\/.*/, ".zip")))) {
    const bytes = await load(name).catch(() => null);
    const files = bytes && name.endsWith(".zip") ? unzipSync(bytes) : {};
    for (const [file, content] of Object.entries(files)) {
      const address = `${name.slice(0, -".zip".length)}/${file}`;
      // A file with a loader of its own is that loader's to give.
      const isOwn = [".js", ".ts"].some((ending) => existsSync(join(job.root, address + ending)));
      if (!isOwn && !existsSync(join(cacheOf(job.root), address))) writeInto(cacheOf(job.root), address, content);
    }
  }
}

/** A page holds the time of each file that it attaches, and builds must be identical. */
export const fixFileTimes = (): void => setCurrentDate(new Date(0));
