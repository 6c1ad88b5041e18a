import { sum } from "d3";
import { dateOfMjd } from "../kit/panel.js";
import { formatNumber } from "../kit/quantities.js";
import type { Bin } from "./distribution.js";
import type { Range } from "../kit/sql.js";

const number = (value: number): string => String(value).replace("-", "−");
const date = (mjd: number): string => dateOfMjd(mjd).toJSON()?.slice(0, 10) ?? `MJD ${mjd}`;

const WORDING = {
  mjd: ["the date", date],
  zenith: ["the zenith distance", (value: number) => `${number(value)}°`],
  sun: ["the Sun’s altitude", (value: number) => `${number(value)}°`],
  xi: ["ξ", (value: number) => `${number(value)} km`],
  eta: ["η", (value: number) => `${number(value)} km`],
} as const;

type Filter = keyof typeof WORDING;

/** For a caption, which goes with its figure when that is saved: the filters that the figure obeys. */
export function filterNote(ranges: Partial<Record<Filter, Range | null>>, withRejected = false): string {
  const limits = Object.entries(ranges).flatMap(([filter, range]) => {
    if (!range) return [];
    const [[label, write], [low, high]] = [WORDING[filter as Filter], range];
    if (low === -Infinity) return `${label} is up to ${write(high)}`;
    return high === Infinity
      ? `${label} is ${write(low)} or ${filter === "mjd" ? "later" : "more"}`
      : `${label} is from ${write(low)} to ${write(high)}`;
  });
  const sentences = [
    limits.length > 0 && `Filtered: ${limits.join("; ")}.`,
    withRejected && "Rejected measurements are included.",
  ];
  return sentences.filter(Boolean).join(" ");
}

/** Leads from all the measurements to those in the histogram, since other figures count other steps of the way. */
export function countNote(
  solution: string,
  { measured, rejected, selected }: Record<"measured" | "rejected" | "selected", number>,
  bins: readonly Bin[],
): string {
  const count = (n: number): string => (n ? formatNumber(n, 0) : "none");
  const untested = selected - sum(bins, (bin) => bin.n_x);
  const whole = `The ${solution} solution has ${formatNumber(measured, 0)} measurements of solved craters, with ${count(rejected)} rejected, singly or with their exposure.`;
  return untested > 0
    ? `${whole} Of the ${count(selected)} selected, nothing else checks ${count(untested)}, which the other figures count and this one cannot.`
    : whole;
}
