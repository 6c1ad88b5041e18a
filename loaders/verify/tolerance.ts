import type { ColumnDeclaration } from "../schema/declare.js";
import type { Cell } from "../formats/write/check-table.js";

/** Each is a centimetre or two on the Moon: room for another processor's rounding, and for nothing else. */
const BY_UNIT: Record<string, number> = {
  km: 1e-5,
  m: 1e-2,
  deg: 3e-7,
  arcsec: 1e-5,
  rad: 5e-11,
  "rad/mm": 5e-13,
  mm: 4e-7,
  s: 1e-5,
  d: 1e-10,
};
/** A degree on the sky is 220 times longer than one on the Moon. */
const SKY_ANGLE = /(^|_)(ra|dec)_deg$/;
const SKY_DEG = 3e-9;
/** For statistics and other numbers that are no length: this much, or this fraction if that is more. */
const OTHER = 1e-4;
/** Two steps of single precision. */
const SINGLE = 2 ** -22;
/** Text in which selenet prints numbers of its own. */
const COMPUTED_TEXT = /^(status|reason|message|file|utc|ut[012]|tt|tdb)$/;
const DECIMAL = /(\d+\.\d+)/;

export function toleranceOf(name: string, { type, unit }: ColumnDeclaration, value: number): number {
  if (type === "int") return 0;
  const stated = SKY_ANGLE.test(name) ? SKY_DEG : (BY_UNIT[unit] ?? OTHER * Math.max(1, Math.abs(value)));
  return type === "float" ? stated + SINGLE * Math.abs(value) : stated;
}

/** The same words, whatever folder a file is in, and the same decimals but for a rounding in the last place. */
function sameWording(a: string, b: string): boolean {
  const [partsA, partsB] = [a, b].map((text) => text.replace(/external(-\d+)?\//g, "").split(DECIMAL));
  const sameDecimal = (part: string, other: string): boolean =>
    Math.abs(Number(part) - Number(other)) < 1.5 * 10 ** -part.split(".")[1].length;
  return (
    partsA.length === partsB.length &&
    partsA.every((part, index) => (index % 2 ? sameDecimal(part, partsB[index]) : part === partsB[index]))
  );
}

/** Whether a published value may be the fresh one, computed on another machine. */
export function agrees(name: string, column: ColumnDeclaration, published: Cell, fresh: Cell): boolean {
  if (published === fresh) return true;
  if (typeof published === "number" && typeof fresh === "number") {
    return Math.abs(published - fresh) <= toleranceOf(name, column, fresh);
  }
  const bothText = typeof published === "string" && typeof fresh === "string";
  return bothText && COMPUTED_TEXT.test(name) && sameWording(fresh, published);
}
