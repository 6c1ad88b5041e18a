import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../problems.js";
import { PACKAGE_ROOT } from "../reference/paths.js";
import { type Outline, readDataFiles, readOutline } from "./archive.js";
import { siteAssets } from "./assets.js";
import { fillPage } from "./html.js";
import { WORK } from "./work-folder.js";

export interface Site extends Pick<Outline, "problems" | "inputPaths"> {
  /** By address, with forward slashes. */
  files: Map<string, Uint8Array>;
}

async function runFramework(campaignFolder: string, work: string): Promise<void> {
  const child = spawn(process.execPath, [fileURLToPath(new URL("framework.js", import.meta.url)), work], {
    // Framework reaches its own files by a relative path, which on Windows cannot cross drives.
    cwd: PACKAGE_ROOT,
    env: {
      ...process.env,
      OBSERVABLE_TELEMETRY_DISABLE: "true",
      SELENET_CAMPAIGN: campaignFolder,
      SELENET_DIRECTORY: resolve(),
    },
    stdio: ["ignore", "ignore", "inherit"],
  });
  const stop = (): boolean => child.kill();
  process.prependOnceListener("exit", stop);
  const [code, signal] = await once(child, "exit").finally(() => process.off("exit", stop));
  if (code !== 0) throw new Error(`Observable Framework stopped with ${signal ?? `exit code ${code}`}`);
}

/** Framework states no language, and forbids zooming on a phone. */
function mendHead(page: string): string {
  return page.replace("<html>", '<html lang="en">').replace(", maximum-scale=1", "");
}

/** Reduces a campaign and builds its report, using `work` from `createWorkFolder`. Throws InputError on bad input. */
export async function buildSite(campaignFolder: string, work: string): Promise<Site> {
  await runFramework(campaignFolder, work);
  const archive = readFileSync(join(work, WORK.archive));
  const outline = readOutline(archive);
  if ("errors" in outline) throw new InputError(outline.errors);

  const files = new Map(siteAssets());
  for (const [name, bytes] of readDataFiles(archive)) files.set(`data/${name}`, bytes);
  for (const name of readdirSync(join(work, WORK.pages), { recursive: true, encoding: "utf8" }).sort()) {
    const path = join(work, WORK.pages, name);
    if (statSync(path).isDirectory()) continue;
    const bytes = readFileSync(path);
    const page = name.endsWith(".html") && fillPage(mendHead(bytes.toString()), outline.facts);
    files.set(name.replaceAll(sep, "/"), page ? Buffer.from(page) : bytes);
  }
  return { files, problems: outline.problems, inputPaths: outline.inputPaths };
}
