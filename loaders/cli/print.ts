import { describeProblem, type Problem } from "../problems.js";
import { clearProgress } from "./progress.js";

/** Text from a user's file with its control characters spelt out, so that it cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** `1 crater`, `1,162 craters` */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}

let writeResults = (text: string): unknown => process.stdout.write(text);

/** For a process whose standard output belongs to another program. */
export function sendResultsTo(write: typeof writeResults): void {
  writeResults = write;
}

/** Results, on standard output. */
export function printLines(lines: readonly string[]): void {
  clearProgress();
  if (lines.length) writeResults(`${printable(lines.join("\n"))}\n`);
}

export interface PrintOptions {
  /** Standard error, unless the problems are the command's result. */
  stream?: NodeJS.WritableStream;
  /** How many warnings or notices of one topic to show before the rest are only counted. Errors are always shown. */
  perTopic?: number;
}

/** One line a problem, `severity: file:line: message`, with the gravest last, where the eye falls. */
export function printProblems(
  problems: readonly Problem[],
  { stream = process.stderr, perTopic = Infinity }: PrintOptions = {},
): void {
  const lines: string[] = [];
  for (const severity of ["notice", "warning", "error"]) {
    const limit = severity === "error" ? Infinity : perTopic;
    const counts = new Map<string, number>();
    for (const problem of problems.filter((each) => each.severity === severity)) {
      const count = (counts.get(problem.topic) ?? 0) + 1;
      counts.set(problem.topic, count);
      if (count <= limit) lines.push(`${severity}: ${describeProblem(problem)}`);
    }
    for (const [topic, count] of counts) {
      if (count > limit) lines.push(`${severity}: and ${count - limit} more of this kind (${topic}).`);
    }
  }
  clearProgress();
  if (lines.length) stream.write(`${printable(lines.join("\n"))}\n`);
}

/** Shorter work is over before anyone wonders. */
const LONG_S = 30;

/** Says at the start of long work how long it may take. */
export function printForecast(seconds: number, work = "This is a large campaign: reducing it"): void {
  if (seconds < LONG_S) return;
  clearProgress();
  process.stderr.write(`${work} may take about ${counted(Math.ceil(seconds / 60), "minute")}.\n`);
}
