import type { Reading } from "./reading.js";
import { type Campaign, METHODS, RIM, TERRAIN } from "./types.js";
import { some } from "../wording.js";

export type Method = (typeof METHODS)[number];
export type MeasuredBy = Method | "mixed";

type Measured = Pick<Campaign, "exposures" | "craters">;

/** For each crater, a bit for each of `METHODS` that measured it. */
function methodBits({ exposures, craters }: Measured): Uint8Array {
  const bits = new Uint8Array(craters.length);
  for (const { starPlate, lunarPlate } of exposures) {
    for (const { craterIndex, method } of [starPlate.craters, lunarPlate.craters])
      for (let i = 0; i < craterIndex.length; i++) bits[craterIndex[i]] |= 1 << (method?.[i] ?? 0);
  }
  return bits;
}

const methodsIn = (bits: number): Method[] => METHODS.filter((_, code) => bits & (1 << code));
const union = (bits: Uint8Array): number => bits.reduce((all, own) => all | own, 0) || 1;

export const measuredByOf = (methods: readonly Method[]): MeasuredBy => (methods.length > 1 ? "mixed" : methods[0]);

/** The ways in which the campaign's craters were measured; at least one. */
export function methodsOf(campaign: Measured): Method[] {
  return methodsIn(union(methodBits(campaign)));
}

/** Each crater's `measured_by`, in the order of `campaign.craters`. One that was never measured has the campaign's. */
export function measuredBy(campaign: Measured): MeasuredBy[] {
  const bits = methodBits(campaign);
  const all = union(bits);
  return Array.from(bits, (own) => measuredByOf(methodsIn(own || all)));
}

export function warnOfMixedPoints(campaign: Measured, reading: Reading): void {
  const [bits, both] = [methodBits(campaign), (1 << RIM) | (1 << TERRAIN)];
  const craters = campaign.craters
    .filter((_, at) => (bits[at] & both) === both)
    .map(({ id, name }) => ({ id, name, words: name ?? id }));
  if (craters.length === 0) return;
  const message =
    `${some(craters.map(({ words }) => words))}: measured by the rim on some pictures and by the terrain on others, and solved as one point. These are ` +
    "different points: the centre of the rim's crest, and the ground at the listed place, which in a crater is its floor. " +
    "Measure every picture with the same --match";
  reading.problems.push({ severity: "warning", topic: "mixed-methods", message, craters });
}
