import { bind, type Control, setChoices } from "./choices.js";
import { html } from "./dom.js";
import type { Range } from "./sql.js";

/** Values with what the reader sees of each. The first is the default. */
export type Options = readonly (readonly [value: string, label: string])[];

const valueAmong = (options: Options, text: string | null, initial = options[0]?.[0] ?? ""): string =>
  options.find(([value]) => value === text)?.[0] ?? initial;

const cleared = (names: readonly string[]): Record<string, null> =>
  Object.fromEntries(names.map((name) => [name, null]));

export function menu(name: string, label: string, options: Options, initial?: string): Control<string> {
  const select = html<HTMLSelectElement>`<select id="choice-${name}" name=${name}></select>`;
  const items = options.map(([value, text]) =>
    Object.assign(document.createElement("option"), { value, textContent: text }),
  );
  for (const item of items) select.append(item);
  select.oninput = () => setChoices({ [name]: select.value });
  const element = html`<div class="control"><label for=${select.id}>${label}</label>${select}</div>`;
  return bind(name, element, (text) => {
    const value = valueAmong(options, text, initial);
    const item = items[options.findIndex(([other]) => other === value)];
    if (item) item.selected = true;
    return value;
  });
}

export function radios(name: string, label: string, options: Options): Control<string> {
  const buttons = options.map(
    ([value]) =>
      html<HTMLInputElement>`<input
        type="radio"
        name=${name}
        value=${value}
        oninput=${() => setChoices({ [name]: value })}
      />`,
  );
  const labelled = buttons.map((button, index) => html`<label>${button}${options[index][1]}</label>`);
  const element = html`<fieldset class="control">
    <legend>${label}</legend>
    <div>${labelled}</div>
  </fieldset>`;
  return bind(name, element, (text) => {
    const value = valueAmong(options, text);
    for (const button of buttons) button.checked = button.value === value;
    return value;
  });
}

export function toggle(name: string, label: string): Control<boolean> {
  const box = html<HTMLInputElement>`<input type="checkbox" name=${name} />`;
  box.oninput = () => setChoices({ [name]: box.checked ? "yes" : null });
  const element = html`<div class="control">
    <div><label>${box}${label}</label></div>
  </div>`;
  return bind(name, element, (text) => (box.checked = text === "yes"));
}

interface SliderOptions {
  min: number;
  max: number;
  step: number;
  initial: number;
  unit: string;
}

export function slider(name: string, label: string, { min, max, step, initial, unit }: SliderOptions): Control<number> {
  const input = html<HTMLInputElement>`<input type="range" id="choice-${name}" name=${name} ${{ min, max, step }} />`;
  const output = html`<output for=${input.id}></output>`;
  input.oninput = () => setChoices({ [name]: input.value });
  const element = html`<div class="control">
    <label for=${input.id}>${label}</label>
    <div>${input}${output}</div>
  </div>`;
  return bind(name, element, (text) => {
    const value = text && Number.isFinite(+text) ? Math.min(max, Math.max(min, +text)) : initial;
    input.value = String(value);
    output.textContent = `${value.toFixed(1).replace("-", "−")}${unit}`;
    return value;
  });
}

/** `clears` names the choices that a new search supersedes. */
export function searchBox(name: string, label: string, clears: readonly string[]): Control<string> {
  const input = html<HTMLInputElement>`<input type="search" id="choice-${name}" name=${name} autocomplete="off" />`;
  input.oninput = () => setChoices({ ...cleared(clears), [name]: input.value });
  const element = html`<div class="control"><label for=${input.id}>${label}</label>${input}</div>`;
  return bind(name, element, (text) => {
    if (input.value !== (text ?? "")) input.value = text ?? "";
    return input.value.trim().replace(/\s+/g, " ");
  });
}

/** `low,high`, where an end left blank is open. */
function parseRange(text: string | null): Range | null {
  const [low = NaN, high = NaN] = (text ?? "").split(",").map(parseFloat);
  if (!Number.isFinite(low) && !Number.isFinite(high)) return null;
  return [Number.isFinite(low) ? low : -Infinity, Number.isFinite(high) ? high : Infinity];
}

/** Two numbers: what a brush sets, for a keyboard or a finger. */
export function rangeFields(name: string, label: string): Control<Range | null> {
  const fields = ["from", "to"].map(
    (end) =>
      html<HTMLInputElement>`<input type="number" step="any" name="${name}-${end}" aria-label="${label}, ${end}" />`,
  );
  for (const field of fields) {
    field.oninput = () =>
      setChoices({
        [name]: fields
          .map(({ value }) => value)
          .join()
          .replace(/^,$/, ""),
      });
  }
  const element = html`<fieldset class="control">
    <legend>${label}</legend>
    <div>${fields[0]} to ${fields[1]}</div>
  </fieldset>`;
  return bind(name, element, (text) => {
    const range = parseRange(text);
    for (const [end, field] of fields.entries()) {
      const value = range && Number.isFinite(range[end]) ? range[end] : NaN;
      // Rewriting a field would spoil a number that is half typed.
      if (!Object.is(field.valueAsNumber + 0, value + 0)) field.value = Number.isNaN(value) ? "" : String(value);
    }
    return range;
  });
}

/** A choice that is made in a figure and has no field of its own. */
export function unseen(name: string): Control<string | null> {
  return bind(name, html`<span hidden></span>`, (text) => text);
}

export function resetButton(label: string, names: readonly string[]): HTMLElement {
  const reset = (): void => setChoices(cleared(names));
  return html`<div class="control"><button type="button" onclick=${reset}>${label}</button></div>`;
}
