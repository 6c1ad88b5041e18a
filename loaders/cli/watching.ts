import type { ReduceFolderOptions } from "../publish/reduce-folder.js";
import { printForecast } from "./print.js";
import { type OnProgress, progressReporter } from "./progress.js";

/** How every command shows a reduction: a forecast if it is long, its stages, and the steps of its joint solution. */
export function watching(onProgress: OnProgress = progressReporter()): Required<ReduceFolderOptions> {
  return { onProgress, onStep: onProgress, onForecast: printForecast };
}
