import { isDeepStrictEqual } from "node:util";
import { Worker } from "node:worker_threads";
import { unzipped } from "../campaign/zipped.js";
import { InputError } from "../problems.js";
import type { ReduceFolderOptions } from "../publish/reduce-folder.js";
import { siteAssets } from "./assets.js";
import type { ParsedPage } from "./framework/parse.js";
import { startFramework, type Templates } from "./framework/run.js";
import type { Features } from "./framework/sections.js";
import { fillPage } from "../report/html.js";
import { readPages } from "./pages.js";
import { surroundsOf, withSurround } from "./surround.js";
import type { Report } from "./report.js";
import { createWorkFolder } from "./work-folder.js";
import type { WorkerMessage } from "./worker.js";

export interface Site extends Pick<Report, "problems" | "inputPaths"> {
  /** By address, with forward slashes. */
  files: Map<string, Uint8Array>;
  /** What its catalogue rests on. */
  basis: string;
}

function reportInThread(
  campaign: string,
  pagesFor: (features: Features) => Promise<ParsedPage[]>,
  { onProgress, onForecast }: ReduceFolderOptions,
): Promise<Report> {
  const worker = new Worker(new URL("worker.js", import.meta.url), { workerData: campaign });
  return new Promise<Report>((resolve, reject) => {
    worker.on("error", reject).on("message", (message: WorkerMessage) => {
      if ("progress" in message) onProgress?.(...message.progress);
      else if ("forecastS" in message) onForecast?.(message.forecastS);
      else if ("features" in message) pagesFor(message.features).then((pages) => worker.postMessage(pages), reject);
      else if ("errors" in message) reject(new InputError(message.errors));
      else resolve(message.report);
    });
  }).finally(() => worker.terminate());
}

/**
 * Returns a function that reduces a campaign and builds its report, and throws InputError on bad input. Framework's
 * pages depend on a campaign only through its features, so they are built again only when those change.
 */
export function siteBuilder(): (campaign: string, options: ReduceFolderOptions) => Promise<Site> {
  const work = createWorkFolder();
  let earlier: Templates | undefined;

  return async (campaign, options) => {
    let framework = earlier ? undefined : startFramework(work);
    let templates = earlier;
    const pagesFor = (features: Features): Promise<ParsedPage[]> => {
      if (!templates || !isDeepStrictEqual(templates.features, features)) {
        templates = (framework ??= startFramework(work)).build(features);
      }
      return templates.parsed;
    };
    try {
      const { features, files, facts, drawn, problems, inputPaths } = await reportInThread(
        unzipped(campaign),
        pagesFor,
        options,
      );
      options.onProgress?.("building pages", 0, 0);
      const surround = surroundsOf(readPages());
      for (const [name, bytes] of [...siteAssets(features), ...((await templates?.files) ?? [])]) {
        const slug = /^(.*)\.html$/.exec(name)?.[1];
        const page =
          slug && fillPage(withSurround(new TextDecoder().decode(bytes), surround(slug)), facts, drawn[slug]);
        files.set(name, page ? Buffer.from(page) : bytes);
      }
      earlier = templates;
      return { files, problems, inputPaths, basis: String(facts.basis) };
    } finally {
      await framework?.stop();
    }
  };
}
