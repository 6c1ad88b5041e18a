import { bind, choose, type Control, type Refuse, setChoices } from "./choices.js";
import { html } from "./dom.js";
import { has } from "./workshop.js";

/**
 * Values with what the reader sees of each. The first is the default. One that has a `lack`, such as "was not solved",
 * cannot be shown, and an address that asks for it is told so.
 */
export type Options = readonly Option[];
export type Option = readonly [value: string, label: string, lack?: string | null];

const usable = (options: Options): Options => options.filter(([, , lack]) => !lack);

/** The option that `text` asks for, or else the default, with a word to the reader. */
export function optionAmong(
  options: Options,
  text: string | null,
  refuse: Refuse,
  initial?: string,
  unknown = "that is not among the choices here",
): Option | undefined {
  const asked = options.find(([value]) => value === text);
  if (asked && !asked[2]) return asked;
  const offered = usable(options);
  const shown = offered.find(([value]) => value === initial) ?? offered.at(0);
  if (text !== null) {
    refuse(`but ${asked ? `${asked[1]} ${asked[2]}` : unknown}${shown ? `. ${shown[1]} is shown instead` : ""}`);
  }
  return shown;
}

const cleared = (names: readonly string[]): Record<string, null> =>
  Object.fromEntries(names.map((name) => [name, null]));

export function menu(name: string, label: string, options: Options, initial?: string): Control<string> {
  const select = html<HTMLSelectElement>`<select id="choice-${name}" name=${name}></select>`;
  const items = usable(options).map(([value, text]) =>
    Object.assign(document.createElement("option"), { value, textContent: text }),
  );
  for (const item of items) select.append(item);
  select.oninput = () => choose({ [name]: select.value });
  const element = html`<div class="control"><label for=${select.id}>${label}</label>${select}</div>`;
  return bind(name, element, (text, refuse) => {
    const [value] = optionAmong(options, text, refuse, initial) ?? [""];
    const item = items[usable(options).findIndex(([other]) => other === value)];
    if (item) item.selected = true;
    return value;
  });
}

export function radios(name: string, label: string, options: Options): Control<string> {
  const offered = usable(options);
  const buttons = offered.map(
    ([value]) =>
      html<HTMLInputElement>`<input
        type="radio"
        name=${name}
        value=${value}
        oninput=${() => choose({ [name]: value })}
      />`,
  );
  const labelled = buttons.map((button, index) => html`<label>${button}${offered[index][1]}</label>`);
  const element = html`<fieldset class="control">
    <legend>${label}</legend>
    <div>${labelled}</div>
  </fieldset>`;
  return bind(name, element, (text, refuse) => {
    const [value] = optionAmong(options, text, refuse) ?? [""];
    for (const button of buttons) button.checked = button.value === value;
    return value;
  });
}

export function toggle(name: string, label: string): Control<boolean> {
  const box = html<HTMLInputElement>`<input type="checkbox" name=${name} />`;
  box.oninput = () => choose({ [name]: box.checked ? "yes" : null });
  const element = html`<div class="control">
    <div><label>${box}${label}</label></div>
  </div>`;
  return bind(name, element, (text, refuse) => {
    if (text !== null && text !== "yes" && text !== "no") refuse("but that is neither yes nor no. It is taken as no");
    return (box.checked = text === "yes");
  });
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
  return bind(name, element, (text, refuse) => {
    const asked = text === null ? initial : Number(text.trim() || NaN);
    const value = Number.isNaN(asked) ? initial : Math.min(max, Math.max(min, asked));
    const written = (number: number): string => `${number.toFixed(1).replace("-", "−")}${unit}`;
    if (value !== asked) {
      refuse(`but that is no number from ${written(min)} to ${written(max)}. ${written(value)} is used instead`);
    }
    input.value = String(value);
    output.textContent = written(value);
    return value;
  });
}

/** `clears` names the choices that a new search supersedes. */
export function searchBox(name: string, label: string, clears: readonly string[]): Control<string> {
  const input = html<HTMLInputElement>`<input type="search" id="choice-${name}" name=${name} />`;
  input.oninput = () => setChoices({ ...cleared(clears), [name]: input.value });
  const element = html`<div class="control"><label for=${input.id}>${label}</label>${input}</div>`;
  return bind(name, element, (text) => {
    if (input.value !== (text ?? "")) input.value = text ?? "";
    return input.value.trim().replace(/\s+/g, " ");
  });
}

/** A choice that is made in a figure and has no field of its own. Its value is its text, unless `adopt` reads that. */
export function unseen<Value = string | null>(
  name: string,
  adopt: (text: string | null, refuse: Refuse) => Value = (text) => text as Value,
): Control<Value> {
  return bind(name, html`<span hidden></span>`, adopt);
}

/** Stands for a control that this campaign has no use for, so that an address that sets it is told `why`. */
export function absent(name: string, why: string): Control<null> {
  return unseen(name, (text, refuse) => {
    if (text !== null) refuse(`but ${why}`);
    return null;
  });
}

/** The choice `solution`. It shows no buttons where the campaign has only the joint one. */
export function solutionRadios(): Control<string> {
  const control = radios("solution", "Solution", [
    ["joint", "Joint"],
    has("independent") ? ["independent", "Independent"] : ["independent", "this campaign", "has no such solution"],
  ]);
  control.toggleAttribute("hidden", !has("independent"));
  return control;
}

export function resetButton(label: string, names: readonly string[]): HTMLElement {
  const reset = (): void => choose(cleared(names));
  return html`<div class="control"><button type="button" onclick=${reset}>${label}</button></div>`;
}
