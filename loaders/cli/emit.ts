// How a data loader of src/ meets the terminal: its file goes to standard output, and all else to standard error.
import { existsSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../problems.js";
import { PACKAGE_ROOT } from "../reference/paths.js";
import { entryFor, type Job } from "../stages/cache.js";
import { exitCodeOf, ignoreClosedPipes } from "./failure.js";
import { clearProgress } from "./progress.js";
import { watching } from "./watching.js";

const FAILURE_NAME = "failure.json";

/** The campaign, or folder of pictures, that Framework's commands and the loaders work on. */
export const chosenCampaign = (): string =>
  resolve(process.env.SELENET_CAMPAIGN || join(PACKAGE_ROOT, "data", "campaigns", "noisy"));

/** Tells the loaders that this process starts what to work on, so that none measures or hashes the campaign again. */
export function handOver({ campaign, root, entry }: Job): void {
  // This also makes it the newest entry, which is the last to be dropped.
  rmSync(join(entry, FAILURE_NAME), { force: true });
  utimesSync(entry, new Date(), new Date());
  Object.assign(process.env, { SELENET_CAMPAIGN: campaign, SELENET_JOB: JSON.stringify({ campaign, root, entry }) });
}

/** What the first loader to fail found wrong. */
export function failureIn({ entry }: Job): InputError | null {
  const path = join(entry, FAILURE_NAME);
  return existsSync(path) ? new InputError(JSON.parse(readFileSync(path, "utf8"))) : null;
}

async function jobAlone(): Promise<Job> {
  const { campaignFor } = await import("./measuring.js");
  const [campaign, root] = [await campaignFor(chosenCampaign(), {}), join(PACKAGE_ROOT, "src")];
  const job = { campaign, root, entry: entryFor(campaign, root) };
  handOver(job);
  return job;
}

/** Writes what `load` gives, and ends the process. */
export async function emit(load: (job: Job) => Promise<Uint8Array | string | undefined>): Promise<void> {
  ignoreClosedPipes();
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  const given: Job | null = JSON.parse(process.env.SELENET_JOB ?? "null");
  try {
    const content = await load({ ...(given ?? (await jobAlone())), ...watching() });
    if (content === undefined) throw new Error("The stage gave no such file");
    clearProgress();
    // A page's code may have left a timer running.
    write(content, () => process.exit());
  } catch (error) {
    // Whoever started the loaders says once what is wrong.
    if (!given || !(error instanceof InputError)) exitCodeOf(error);
    else if (!failureIn(given)) writeFileSync(join(given.entry, FAILURE_NAME), JSON.stringify(error.problems));
    clearProgress();
    process.exit(1);
  }
}
