export type OnProgress = (stage: string, done: number, total: number) => void;

/** The part of a stream that progress needs. */
export interface ProgressStream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

const BAR_CELLS = 24;
const REDRAW_MS = 80;
/** In a log, quick work stays silent and long work gets a line now and then. */
const FIRST_LINE_MS = 1000;
const NEXT_LINE_MS = 5000;
const ERASE_LINE = "\r\x1b[K";

let barOn: ProgressStream | null = null;

/** Takes the bar off the terminal. The functions of print.ts do so before they write. */
export function clearProgress(): void {
  barOn?.write(ERASE_LINE);
  barOn = null;
}

/**
 * Progress on standard error: a bar on a terminal, sparse plain lines elsewhere. A `total` of 0 means unknown.
 * It draws when called and uses no timer, since a reduction never yields to the event loop.
 */
export function progressReporter(
  stream: ProgressStream = process.stderr,
  nowMs: () => number = () => performance.now(),
): OnProgress {
  const terminal = stream.isTTY && process.env.TERM !== "dumb";
  let dueMs = nowMs() + (terminal ? 0 : FIRST_LINE_MS);
  let shownStage = "";

  return (stage, done, total) => {
    const now = nowMs();
    if (now < dueMs && !(terminal && stage !== shownStage)) return;
    dueMs = now + (terminal ? REDRAW_MS : NEXT_LINE_MS);
    shownStage = stage;

    const fraction = total > 0 ? Math.max(0, Math.min(1, done / total)) : 0;
    const label = total > 1 ? `${stage}: ${Math.floor(100 * fraction)} %` : stage;
    if (!terminal) {
      stream.write(`${label}\n`);
      return;
    }
    const bar = "#".repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, "-");
    stream.write(ERASE_LINE + `[${bar}] ${label}`.slice(0, (stream.columns || 80) - 1));
    barOn = stream;
  };
}
