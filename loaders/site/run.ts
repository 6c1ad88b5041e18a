// `selenet report` and `selenet preview` run Framework's own commands, in a project of their own.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { join, parse } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { Folder } from "../campaign/folder.js";
import { installed, type InstalledPackage, PACKAGE_ROOT } from "../reference/paths.js";
import { createProject } from "./root.js";
import { filesIn } from "./work-folder.js";

const [HOST, USUAL_PORT] = ["127.0.0.1", 3000];

/** Framework logs every file on standard output, so that is dropped, and ours is given to it under this number. */
export const RESULTS_DESCRIPTOR = 3;

/** Framework makes and drops a dozen DOMs for each page, and with the usual 16 MB a sixth of its time goes on collecting them. */
const YOUNG_HEAP = "--max-semi-space-size=128";

function startFramework(project: string, args: string[], variables: Record<string, string>): ChildProcess {
  const { folder, bin } = installed("@observablehq/framework") as Required<InstalledPackage>;
  const config = ["--config", join(project, "observablehq.config.js")];
  const child = spawn(process.execPath, [YOUNG_HEAP, join(folder, bin.observable), ...args, ...config], {
    // Framework reaches its own files by a relative path, which on Windows cannot cross drives.
    cwd: parse(project).root === parse(PACKAGE_ROOT).root ? project : PACKAGE_ROOT,
    env: { ...process.env, ...variables, SELENET_PROJECT: project, OBSERVABLE_TELEMETRY_DISABLE: "true" },
    stdio: ["ignore", "pipe", "inherit", process.stdout.fd],
  });
  process.prependOnceListener("exit", () => child.kill("SIGKILL"));
  // It counts broken links on standard error, and lists them here.
  const log = createInterface(child.stdout as Readable);
  log.on("line", (line) => args[0] === "build" && line.includes("↳") && console.error(line));
  return child;
}

export interface Site {
  /** By address. */
  files: Map<string, Uint8Array>;
  inputPaths: string[];
  /** What its catalogue rests on. */
  basis: string;
}

/** Null if it fails; the cause has then been printed. */
export async function buildSite(campaign: string): Promise<Site | null> {
  const project = createProject();
  const [code] = await once(
    startFramework(project, ["build"], { SELENET_CAMPAIGN: new Folder(campaign).path }),
    "close",
  );
  if (code !== 0) return null;
  const output = join(project, "out", "observable");
  const files = new Map(filesIn(output).map((name) => [name, readFileSync(join(output, name))]));
  return { files, ...JSON.parse(readFileSync(join(project, "outcome.json"), "utf8")) };
}

async function claim(port: number): Promise<number> {
  const server = createServer();
  await once(server.listen(port, HOST), "listening");
  const found = (server.address() as AddressInfo).port;
  await once(server.close(), "close");
  return found;
}

function isServed(port: number): Promise<boolean> {
  const socket = connect(port, HOST);
  return once(socket, "connect")
    .then(Boolean, () => false)
    .finally(() => socket.destroy());
}

/** Returns only if Framework stops. `options` are those for measuring a folder of pictures. */
export async function previewSite(
  folder: string,
  options: object,
  wanted: number | undefined,
  onReady: (url: string) => void,
): Promise<void> {
  const port = await (wanted === undefined ? claim(USUAL_PORT).catch(() => claim(0)) : claim(wanted));
  const variables = { SELENET_CAMPAIGN: folder, SELENET_OPTIONS: JSON.stringify(options) };
  const child = startFramework(createProject(), ["preview", "--no-open", `--port=${port}`], variables);
  const exited = once(child, "exit");
  while (!(await isServed(port))) if (await Promise.race([exited, setTimeout(50)])) return;
  onReady(`http://${HOST}:${port}/`);
  await exited;
}
