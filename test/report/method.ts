import { expect } from "vitest";
import type { drawnReport } from "./drawn.js";

/** The Method sets out just these equations of Varaksina (2010), no page refers to another, and `untold` is not told. */
export function expectMethod(report: Awaited<ReturnType<typeof drawnReport>>, equations: number[], untold: RegExp) {
  const shown = report.document.querySelectorAll("[id^=method-equation-]");
  expect(Array.from(shown, ({ id }) => Number(id.split("-")[2])).sort((a, b) => a - b)).toEqual(equations);
  expect(report.text("method")).not.toMatch(untold);
  const mentions = report.document.toString().matchAll(/[Ee]quations? \(?(\d+)(?: (?:and|to) (\d+))?/g);
  const numbers = Array.from(mentions, (found) => found.slice(1).filter(Boolean).map(Number)).flat();
  expect(numbers.filter((number) => !equations.includes(number))).toEqual([]);
}
