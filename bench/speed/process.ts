import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { promisify } from "node:util";

const REPORT_MEMORY = `data:text/javascript,import{isMainThread as m}from"node:worker_threads";m&&process.on("exit",()=>console.error("\\npeak",process.resourceUsage().maxRSS))`;

export interface Run {
  seconds: number;
  /** Threads are part of their process. Child processes count only where `watch` was set. */
  megabytes: number;
  stdout: string;
}

/** The resident memory of a process and all below it. */
async function familyMegabytes(pid: number): Promise<number> {
  const { stdout } = await promisify(execFile)("ps", ["-A", "-o", "pid=,ppid=,rss="]);
  const rows = stdout.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  const below = (parent: number): number =>
    rows.reduce(
      (sum, [own, above, kilobytes]) => sum + (own === parent ? kilobytes : above === parent ? below(own) : 0),
      0,
    );
  return below(pid) / 1024;
}

/** Runs Node to its end, or until its output matches `until`. Watching its children takes time from it. */
export async function node(
  args: string[],
  { watch = false, until }: { watch?: boolean; until?: RegExp } = {},
): Promise<Run> {
  const started = performance.now();
  const child = spawn(process.execPath, ["--import", REPORT_MEMORY, ...args]);
  let [stdout, stderr, megabytes, seconds] = ["", "", 0, 0];
  child.stderr.on("data", (text) => (stderr += text));
  child.stdout.on("data", (text) => {
    stdout += text;
    if (!until?.test(stdout) || seconds) return;
    seconds = (performance.now() - started) / 1000;
    child.kill("SIGINT");
  });
  const closed = once(child, "close");
  while (watch && child.exitCode === null && child.signalCode === null) {
    megabytes = Math.max(megabytes, await familyMegabytes(child.pid ?? 0));
    await pause(100);
  }
  const [status] = await closed;
  if (status !== 0 && !seconds) throw new Error(`${args.join(" ")} failed:\n${stderr}`);
  const own = Number(/peak (\d+)\s*$/.exec(stderr)?.[1] ?? 0) / 1024;
  return { seconds: seconds || (performance.now() - started) / 1000, megabytes: Math.max(megabytes, own), stdout };
}
