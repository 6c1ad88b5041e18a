import { once } from "node:events";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { sum } from "../maths/averages.js";
import type { Job, Outcome } from "./job.js";

/** Each thread holds the terrain and one picture. */
const MOST_THREADS = 4;
/** All threads together hold no more pixels than this, or than one picture has. */
const PIXEL_BUDGET = 80e6;
const WORKER = new URL("worker.js", import.meta.url);

function threadsFor(jobs: readonly Job[]): number {
  // Run from its TypeScript source, the package has no script for a worker.
  if (!existsSync(WORKER)) return 1;
  const pixels = Math.max(...jobs.map(({ source }) => source.width * source.height));
  return Math.max(1, Math.min(MOST_THREADS, availableParallelism(), jobs.length, Math.floor(PIXEL_BUDGET / pixels)));
}

/** On one core of an AMD EPYC. */
const [SECONDS_A_PICTURE, SECONDS_A_PIXEL] = [2.2, 1.2e-7];

export function expectedSeconds(jobs: readonly Job[]): number {
  const each = jobs.map(({ source }) => SECONDS_A_PICTURE + SECONDS_A_PIXEL * source.width * source.height);
  return sum(each) / threadsFor(jobs);
}

/** Runs every job, a thread a core. Each outcome depends on its job alone, so their order does not matter. */
export async function runJobs(jobs: readonly Job[], onOutcome: (job: Job, outcome: Outcome) => void): Promise<void> {
  if (jobs.length === 0) return;
  // The largest go first, so that none is left to run alone at the end.
  const waiting = [...jobs].sort((a, b) => b.source.width * b.source.height - a.source.width * a.source.height);
  const serve = async (run: (job: Job) => Promise<Outcome>): Promise<void> => {
    for (let job = waiting.shift(); job; job = waiting.shift()) onOutcome(job, await run(job));
  };
  const threads = threadsFor(jobs);
  if (threads === 1) return serve((await import("./job.js")).runJob);

  // A caller's own flags, such as --eval or --input-type, would stop a worker from starting.
  const workers = Array.from({ length: threads }, () => new Worker(WORKER, { execArgv: [] }));
  // sharp must be loaded by the main thread too, or its libraries are unloaded under a worker that is still using them.
  await import("sharp");
  try {
    await Promise.all(
      workers.map((worker) =>
        serve(async (job) => {
          worker.postMessage(job);
          return ((await once(worker, "message")) as [Outcome])[0];
        }),
      ),
    );
  } finally {
    waiting.length = 0;
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
