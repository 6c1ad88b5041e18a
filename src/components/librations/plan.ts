// The build cannot know the day on which it will be read, so the report holds years of nights and the page picks one year.
import { utcDay } from "d3";
import { bind, type Control, setChoices } from "../kit/choices.js";
import { html } from "../kit/dom.js";
import type { Row } from "../kit/rows.js";
import { columnsOf, grid } from "../kit/tables.js";
import { workshop } from "../kit/workshop.js";

/** The row of the table `plan_limits`. */
export interface PlanLimits {
  first_day: string;
  last_day: string;
  min_moon_altitude_deg: number;
  max_sun_altitude_deg: number;
  min_stars: number;
}

/** Days of UTC, both included. Beyond the nights that the report holds, `last` comes before `first`. */
export interface Year {
  first: string;
  last: string;
  /** Why it begins when it does, and whether it is cut short. */
  note: string;
}

/** As in `selenet plan`. */
const [YEAR_DAYS, USUAL_ALTITUDE_DEG] = [365, 30];

const textOf = (date: Date): string => date.toISOString().slice(0, 10);

/** The first day of a year, a month or a day, as `selenet plan --from` reads them. */
function dayOf(text: string): string | null {
  const date = new Date(/^\d{4}(-\d\d){0,2}$/.test(text) ? text : NaN);
  return Number.isFinite(+date) && textOf(date).startsWith(text) ? textOf(date) : null;
}

/** By the reader's own calendar. */
function today(): string {
  const now = new Date();
  return textOf(new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())));
}

function yearFrom(asked: string | null, { first_day, last_day }: PlanLimits): Year {
  const wanted = asked ?? (workshop ? first_day : today());
  const first = wanted < first_day ? first_day : wanted;
  const end = utcDay.offset(new Date(first), YEAR_DAYS - 1);
  const isCut = end > new Date(last_day);
  const notes = [
    workshop && "That start is fixed by the campaign and the release of selenet, and is not today’s date.",
    wanted < first_day && `This report holds no night before ${first_day}.`,
    isCut && `This report holds no night after ${last_day}.`,
  ];
  return { first, last: isCut ? last_day : textOf(end), note: notes.filter(Boolean).join(" ") };
}

/** The choice `from`, which is the reader's today until it is made. */
export function startField(limits: PlanLimits): Control<Year> {
  const range = { min: limits.first_day, max: limits.last_day };
  const input = html<HTMLInputElement>`<input type="date" id="choice-from" name="from" ${range} />`;
  input.oninput = () => setChoices({ from: input.value });
  const element = html`<div class="control"><label for="choice-from">Nights from</label>${input}</div>`;
  const control = bind("from", element, (text, refuse) => {
    const asked = text === null ? null : dayOf(text);
    if (text !== null && !asked) refuse("but that is no date such as 2030-03-15. Today is used instead");
    const year = yearFrom(asked, limits);
    // Rewriting the field would spoil a date that is half typed.
    if (document.activeElement !== input) input.value = year.first;
    return year;
  });
  input.onblur = () => (input.value = control.value.first);
  return control;
}

/** The files that the build wrote are of another year than the reader's, so a figure's downloads are made in the page. */
export function forgetFiles(figure: string): void {
  if (!workshop) for (const link of document.querySelectorAll(`#exhibit-${figure} .tools a[download]`)) link.remove();
}

/** What a moment needs in order to be counted, to follow "with". */
export function conditionsOf({ min_moon_altitude_deg, max_sun_altitude_deg, min_stars }: PlanLimits): string {
  const moon = `the Moon at least half lit and ${min_moon_altitude_deg}° high`;
  const sun = `the Sun at least ${-max_sun_altitude_deg}° below the horizon`;
  return min_stars > 0 ? `${moon}, ${sun}, and ${min_stars} or more stars in the field` : `${moon}, and ${sun}`;
}

export function planCommand({ min_moon_altitude_deg }: PlanLimits, { first }: Year): HTMLElement {
  const lower = min_moon_altitude_deg === USUAL_ALTITUDE_DEG ? "" : ` --min-altitude ${min_moon_altitude_deg}`;
  return html`<code>selenet plan CAMPAIGN --from ${first}${lower}</code>`;
}

export function nightTable(rows: readonly Row[]): HTMLElement {
  const columns = columnsOf(rows).filter((column) => column !== "n_stars" || rows.some((row) => row.n_stars));
  return grid(rows, {
    columns: ["utc", ...columns.filter((column) => column !== "utc")],
  });
}
