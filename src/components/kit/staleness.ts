// A caption follows a choice at once, and its rows only when their query has answered. In between, and if the query
// fails, the frame must not show the old rows under the new name.
import { hasChoices, onChoice } from "./choices.js";
import { html } from "./dom.js";
import { workshop } from "./workshop.js";

/** Framework starts the cells that follow from an answer, or from a new control, in the next frames of animation. */
const QUIET_FRAMES = 4;

/** Not filled since the last choice. Which of them depend on it shows only when all queries have answered. */
const waiting = new Set<Element>();
let pending = 0;
/** A choice was made while queries ran, so what fills a frame now may answer the choice before it. */
let overtaken = false;
let failure = "";
/** Why the database will never answer. */
let breakdown = "";
let countdown = 0;

const frames = (): Element[] => Array.from(document.querySelectorAll("figure[data-label]"));

function setStale(frame: Element, stale: boolean): void {
  frame.classList.toggle("stale", stale);
  frame.setAttribute("aria-busy", String(stale));
}

function showFailure(frame: Element, cause: string): void {
  setStale(frame, false);
  frame.querySelector(":scope > .failure")?.remove();
  frame.append(html`<p class="failure" role="alert">This cannot be shown. ${cause}</p>`);
}

function settle(): void {
  for (const frame of waiting) setStale(frame, false);
  waiting.clear();
  overtaken = false;
  // Framework marks the cells that a failure reached.
  for (const frame of frames()) {
    const error = frame.querySelector(".observablehq--error");
    if (error) showFailure(frame, failure || (error.textContent ?? ""));
  }
}

function update(framesLeft = QUIET_FRAMES): void {
  cancelAnimationFrame(countdown);
  if (pending > 0) waiting.forEach((frame) => (breakdown ? showFailure(frame, breakdown) : setStale(frame, true)));
  else if (framesLeft > 0) countdown = requestAnimationFrame(() => update(framesLeft - 1));
  else settle();
}

/** Called when a frame has been given its rows. */
export function markFilled(frame: Element): void {
  if (workshop) return;
  frame.classList.add("live");
  frame.querySelector(":scope > .failure")?.remove();
  if (overtaken && !breakdown) waiting.add(frame);
  else waiting.delete(frame);
  setStale(frame, waiting.has(frame));
}

function listen<Detail>(type: string, listener: (detail: Detail) => void): void {
  addEventListener(type, (event) => {
    listener((event as CustomEvent<Detail>).detail);
    update();
  });
}

if (!workshop) {
  onChoice(() => {
    document.documentElement.classList.add("chosen");
    for (const frame of frames()) if (frame.classList.contains("live")) waiting.add(frame);
    overtaken ||= pending > 0;
    failure = "";
    update();
  });
  listen<{ pending: number }>("selenet-query", (detail) => (pending = detail.pending));
  listen<string>("selenet-query-failure", (message) => (failure = message));
  listen<string>("selenet-failure", (message) => {
    breakdown = `${message}.`;
    // A caption may already name the choice, over the rows of the first view.
    const isUnderWay = hasChoices() && document.querySelector(".control:not([inert] *)") !== null;
    if (isUnderWay) for (const frame of frames()) if (!frame.classList.contains("live")) waiting.add(frame);
  });
}
