// A range is `low,high` in the address, where an end left blank is open.
import { bind, type Control, type Refuse, getChoice, setChoices } from "./choices.js";
import { html } from "./dom.js";
import { dateOfMjd, mjdOfDate } from "./panel.js";
import type { Range } from "./sql.js";

/** The last moment of a day, to within a second. */
const END_OF_DAY = 0.99999;

/** As written, with NaN for a blank end. Null if the text is no range. */
function endsOf(text: string | null): number[] | null {
  const parts = (text ?? "").split(",").map((part) => part.trim());
  if (parts.length > 2 || parts.some((part) => !Number.isFinite(+part))) return null;
  return [0, 1].map((end) => (parts[end] ? +parts[end] : NaN));
}

/** The range that a choice's text gives, in order. Null where it limits nothing. */
function rangeOf(text: string | null, refuse: Refuse): Range | null {
  const [low, high] = endsOf(text) ?? [NaN, NaN];
  if (!endsOf(text)) refuse("but a range is two numbers with a comma between them. It is not applied");
  if (Number.isNaN(low) && Number.isNaN(high)) return null;
  if (!(low > high)) return [Number.isNaN(low) ? -Infinity : low, Number.isNaN(high) ? Infinity : high];
  refuse("whose ends are reversed. They are taken in order");
  return [high, low];
}

/** How a kind of field gives and shows one end of a range. A blank is NaN. */
interface Notation {
  attributes: Record<string, string>;
  read(field: HTMLInputElement, end: number): number;
  write(value: number): string;
}

function fieldsOf(name: string, label: string, { attributes, read, write }: Notation): Control<Range | null> {
  const fields = ["from", "to"].map(
    (end) => html<HTMLInputElement>`<input ${attributes} name="${name}-${end}" aria-label="${label}, ${end}" />`,
  );
  for (const [end, field] of fields.entries()) {
    field.oninput = () => {
      // The other end may be finer than its field can show.
      const ends = endsOf(getChoice(name)) ?? [NaN, NaN];
      ends[end] = read(field, end);
      const texts = ends.map((value) => (Number.isNaN(value) ? "" : value));
      setChoices({ [name]: texts.join().replace(/^,$/, "") });
    };
  }
  const element = html`<fieldset class="control">
    <legend>${label}</legend>
    <div>${fields[0]} to ${fields[1]}</div>
  </fieldset>`;
  return bind(name, element, (text, refuse) => {
    for (const [end, field] of fields.entries()) {
      const value = endsOf(text)?.[end] ?? NaN;
      // Rewriting a field would spoil what is half typed.
      if (!Object.is(read(field, end) + 0, value + 0)) field.value = Number.isNaN(value) ? "" : write(value);
    }
    return rangeOf(text, refuse);
  });
}

/** Two numbers: what a brush sets, for a keyboard or a finger. */
export function rangeFields(name: string, label: string): Control<Range | null> {
  return fieldsOf(name, label, {
    attributes: { type: "number", step: "any" },
    read: (field) => field.valueAsNumber,
    write: String,
  });
}

/** Two days of the calendar, both included. The address and the value are Modified Julian Dates. */
export function dateFields(name: string, label: string): Control<Range | null> {
  return fieldsOf(name, label, {
    attributes: { type: "date", max: "9999-12-31" },
    read: (field, end) => mjdOfDate(new Date(field.valueAsNumber)) + end * END_OF_DAY,
    write: (mjd) => dateOfMjd(Math.floor(mjd)).toJSON()?.slice(0, 10) ?? "",
  });
}
