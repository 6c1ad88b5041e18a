// Plot chooses ticks by their number, not by the length of their labels, and knows nothing of whole numbers.
import { pairs } from "d3";
import { LETTER_PX } from "./legends.js";

const [GAP_PX, LINE_PX] = [5, 13];

/** For an axis of counts: a tick between two whole numbers gets no label, and `thinTicks` then removes it. */
export const wholeTick = (count: number): string => (Number.isInteger(count) ? count.toLocaleString("en") : "");

interface Tick {
  atPx: number;
  lengthPx: number;
  label: Element;
}

const fit = (ticks: readonly Tick[]): boolean =>
  pairs(ticks).every(([a, b]) => Math.abs(b.atPx - a.atPx) >= (a.lengthPx + b.lengthPx) / 2);

/** Keeps every second, third… label of an axis until none touches the next. Zero is among those kept. */
export function thinTicks(panel: Element, axis: "x" | "y"): void {
  const partsOf = (name: string): Element[] => Array.from(panel.querySelectorAll(`[aria-label="${axis}-${name}"] > *`));
  const placeOf = (part: Element): number =>
    Number(/\(([^,]*),([^)]*)\)/.exec(part.getAttribute("transform") ?? "")?.[axis === "x" ? 1 : 2]);
  const ticks = partsOf("axis tick label").flatMap((label): Tick[] => {
    const letters = label.textContent?.length ?? 0;
    const lengthPx = axis === "x" ? letters * LETTER_PX + GAP_PX : LINE_PX;
    if (letters === 0) label.remove();
    return letters > 0 ? [{ atPx: placeOf(label), lengthPx, label }] : [];
  });
  for (const mark of partsOf("axis tick")) if (!ticks.some(({ atPx }) => atPx === placeOf(mark))) mark.remove();

  const zero = ticks.findIndex(({ label }) => /^0(\.0*)?$/.test(label.textContent ?? ""));
  let kept = ticks;
  for (let step = 2; !fit(kept); step++) kept = ticks.filter((_, i) => (i - Math.max(0, zero)) % step === 0);
  for (const tick of ticks) if (!kept.includes(tick)) tick.label.remove();
}
