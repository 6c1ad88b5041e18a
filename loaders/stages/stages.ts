// The stages behind the data loaders in src/. Each imports its work only if the cache lacks its result.
import { type Job, recordInputs, stage, stampOfCode } from "./cache.js";

/**
 * Plates, adjustment and figure (loaders/reduce.ts). They are finished together, since the adjustment decides which
 * exposures and points are used, and the figure needs its whole covariance.
 */
export const reduction = stage("reduction", async ({ campaign, entry, ...watchers }) => {
  const { reduceFolder, reducedContent } = await import("./reduction-work.js");
  const result = reduceFolder(campaign, watchers);
  watchers.onProgress?.("writing tables", 0, 0);
  const content = reducedContent(result);
  recordInputs(entry, result.inputs);
  return content;
});

/** The librations within reach, and the moments that would improve the heights most. */
export const planning = stage("planning", async (job) => {
  const { Folder, loadAlmanac, plannedContent, readCampaign } = await import("./reduction-work.js");
  const reduced = await reduction(job);
  const campaign = readCampaign(job.campaign);
  job.onProgress?.("planning further exposures", 0, 0);
  return plannedContent(campaign, loadAlmanac(campaign.settings, new Folder(job.campaign).path), reduced);
});

/** Every page, run once on what the other loaders give. */
export const drawing = stage(
  ({ root }) => `drawing-${stampOfCode(root)}`,
  async (job) => {
    const { fileLoader, loadAhead } = await import("../site/framework/loaders.js");
    const load = fileLoader(job);
    // The other core reduces and plans while this one gets ready to draw.
    const [{ drawReport }] = await Promise.all([
      import("../draw/draw.js"),
      import("../draw/database.js").then(({ sharedEngine }) => sharedEngine()),
      load("data/catalogue.parquet")
        .then(() => load("data/plan.parquet"))
        .then(() => loadAhead(job, ["data/"])),
    ]);
    const parts = [await reduction(job), await planning(job)] as const;
    job.onProgress?.("drawing figures", 0, 0);
    return drawReport(...parts, job.root, load);
  },
);

/** The large tables in parts, by address. Only one loader asks for them, so they are not cached. */
export async function tableParts(job: Job): Promise<[address: string, bytes: Uint8Array][]> {
  const [{ partQueries }, { parquetsOf }] = [await import("../report/parts.js"), await import("../draw/database.js")];
  const { parts, files } = await reduction(job);
  return parquetsOf(partQueries(parts), files, job.entry);
}
