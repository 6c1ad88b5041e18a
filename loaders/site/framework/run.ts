import { fork } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { PACKAGE_ROOT } from "../../reference/paths.js";
import { WORK } from "../work-folder.js";
import type { ParsedPage } from "./parse.js";
import type { Features } from "./sections.js";

/** The pages for one set of features, with the campaign's facts and figures not yet filled in. */
export interface Templates {
  features: Features;
  parsed: Promise<ParsedPage[]>;
  /** What Framework built, by address. */
  files: Promise<Map<string, Uint8Array>>;
}

export interface FrameworkRun {
  /** Can be called once. */
  build(features: Features): Templates;
  /** Ends the process, and waits until it can write no more. */
  stop(): Promise<unknown>;
}

function filesIn(folder: string): Map<string, Uint8Array> {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return new Map(files.map((name) => [name.replaceAll(sep, "/"), readFileSync(join(folder, name))]));
}

/** Starts process.ts, which takes a second or two to load. */
export function startFramework(work: string): FrameworkRun {
  const child = fork(new URL("process.js", import.meta.url), [work], {
    // Framework reaches its own files by a relative path, which on Windows cannot cross drives.
    cwd: PACKAGE_ROOT,
    env: { ...process.env, OBSERVABLE_TELEMETRY_DISABLE: "true" },
    execArgv: [],
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  const kill = (): boolean => child.kill();
  process.prependOnceListener("exit", kill);
  const exited = once(child, "exit").finally(() => process.off("exit", kill));
  return {
    build(features) {
      const files = exited.then(([code, signal]) => {
        if (code !== 0) throw new Error(`Observable Framework stopped with ${signal ?? `exit code ${code}`}`);
        return filesIn(join(work, WORK.pages));
      });
      const parsed = Promise.race([once(child, "message").then(([pages]) => pages), files]);
      // A process that has already failed is reported by its exit.
      child.send(features, () => undefined);
      return { features, parsed, files };
    },
    stop: () => (kill(), exited),
  };
}
