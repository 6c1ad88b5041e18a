import { html } from "../kit/dom.js";
import { grid } from "../kit/tables.js";
import { has } from "../kit/workshop.js";

const SETTINGS = "The campaign’s settings";

/** The errors that this campaign's measurements share. */
export function sharedErrors(): HTMLElement {
  const ties = [
    has("tied") && (has("twoPlates") ? "The stars and marks" : "The stars"),
    has("starless") && (has("tied") ? "the craters, where there are no stars" : "The craters themselves"),
  ];
  // prettier-ignore
  const kinds: [applies: boolean, sharers: string, error: string, source: string][] = [
    [true, "All craters of an exposure", "The six plate constants", ties.filter(Boolean).join("; ")],
    [has("tied"), "All craters of an exposure", "The place of the whole Moon", SETTINGS],
    [has("distortion"), "An exposure, or an instrument", "Distortion: one radial term, or a cubic", "The measurements"],
    [has("neighbours"), "Neighbours on an exposure", "Seeing, stitching, overlapping patches", "The residuals, where they show it"],
    [has("clock"), "All exposures of a site", "The clock", SETTINGS],
    [has("place"), "All exposures of a site", "The site’s place", SETTINGS],
    [has("control"), "The whole crater list, as control", "Its level, tilt and overall shape", SETTINGS],
  ];
  const rows = kinds
    .filter(([applies]) => applies)
    .map(([, sharers, error, source]) => ({ Error: error, "Shared by": sharers, "Its size comes from": source }));
  return html`<div class="in-text">${grid(rows, { kind: (column) => (column === "Error" ? "prose" : "text") })}</div>`;
}
