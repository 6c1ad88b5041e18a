import { expect, test, vi } from "vitest";
import { counted, printProblems } from "../../loaders/cli/print.js";
import { clearProgress, progressReporter } from "../../loaders/cli/progress.js";
import type { Problem } from "../../loaders/problems.js";

function recorder(isTTY: boolean) {
  const stream = { isTTY, columns: 60, written: [] as string[], write: (text: string) => stream.written.push(text) };
  return stream;
}

test("in a log, quick work is silent and long work gets a plain line every five seconds", () => {
  const stream = recorder(false);
  let nowMs = 0;
  const onProgress = progressReporter(stream, () => nowMs);
  for (; nowMs <= 10_000; nowMs += 10) onProgress("Solving", nowMs, 10_000);
  expect(stream.written).toEqual(["Solving: 10 %\n", "Solving: 60 %\n"]);
});

test("on a terminal, each stage draws a bar on one line, which is erased at the end", () => {
  vi.stubEnv("TERM", "xterm");
  const stream = recorder(true);
  const onProgress = progressReporter(stream, () => 0);
  onProgress("Solving", 1, 4);
  onProgress("Solving", 2, 4);
  onProgress("x".repeat(99), 0, 0);
  clearProgress();
  vi.unstubAllEnvs();
  expect(stream.written).toEqual([
    "\r\x1b[K[######------------------] Solving: 25 %",
    `\r\x1b[K[------------------------] ${"x".repeat(32)}`,
    "\r\x1b[K",
  ]);
});

test("errors come last and in full, repeated warnings are counted, and control characters are spelt out", () => {
  const stream = recorder(false);
  const problems = (severity: Problem["severity"]) =>
    [1, 2, 3].map((line): Problem => ({ severity, topic: "id", message: "a\x1bb", source: { file: "f.csv", line } }));
  printProblems([...problems("error"), ...problems("warning")], { stream: stream as any, perTopic: 1 });
  expect(stream.written.join("").trimEnd().split("\n")).toEqual([
    "warning: f.csv:1: a\\x1bb",
    "warning: and 2 more of this kind (id).",
    ...[1, 2, 3].map((line) => `error: f.csv:${line}: a\\x1bb`),
  ]);
});

test("counts are grouped in thousands", () => {
  expect([1, 999, 1234567].map((n) => counted(n, "row"))).toEqual(["1 row", "999 rows", "1,234,567 rows"]);
});
