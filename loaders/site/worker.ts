// The thread that reduces a campaign and draws its figures, so that Ctrl-C and a preview's server are still answered.
import { once } from "node:events";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { InputError, type Problem } from "../problems.js";
import { reduceFolder } from "../publish/reduce-folder.js";
import type { OnProgress } from "../report/content.js";
import type { ParsedPage } from "./framework/parse.js";
import type { Features } from "./framework/sections.js";
import { type Report, reportOf } from "./report.js";

/** `features` is answered with the parsed pages. */
export type WorkerMessage =
  | { progress: Parameters<OnProgress> }
  | { forecastS: number }
  | { features: Features }
  | { report: Report }
  | { errors: readonly Problem[] };

const port = parentPort as MessagePort;
const tell = (message: WorkerMessage): void => port.postMessage(message);
const onProgress: OnProgress = (...progress) => tell({ progress });
const onForecast = (forecastS: number): void => tell({ forecastS });

async function pagesFor(features: Features): Promise<ParsedPage[]> {
  tell({ features });
  return (await once(port, "message"))[0];
}

try {
  const report = await reportOf(
    reduceFolder(workerData, { onProgress, onForecast, onStep: onProgress }),
    pagesFor,
    onProgress,
  );
  tell({ report: { ...report, ownTables: {} } });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  tell({ errors: error.problems });
}
