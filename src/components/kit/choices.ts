// The address is the one store of a reader's choices, so a link reproduces a view, and Back undoes a choice.
import { html } from "./dom.js";
import { workshop } from "./workshop.js";

type Values = Record<string, string | null>;

let choices = new URLSearchParams(location.search);
const changes = new EventTarget();
const ANY = "any choice";
let retry: ReturnType<typeof setTimeout> | undefined;
/** The choices that the newest entry of the history is still following. */
let adjusting: string | undefined;
let partners: Record<string, string | undefined> = {};

function writeAddress(method: "pushState" | "replaceState"): void {
  const query = choices.toString().replaceAll("%2C", ",");
  clearTimeout(retry);
  try {
    history[method](null, "", `${location.pathname}${query && `?${query}`}${location.hash}`);
  } catch {
    // Safari limits how often the address may change, and a dragged slider can pass the limit.
    retry = setTimeout(() => writeAddress(method), 1000);
  }
}

function announce(names: readonly string[]): void {
  for (const name of names.length > 0 ? [ANY, ...names] : []) changes.dispatchEvent(new Event(name));
}

function change(values: Values, adjusted?: string): void {
  const changed = Object.keys(values).filter((name) => (values[name] || null) !== choices.get(name));
  if (changed.length === 0) return;
  for (const name of changed) {
    if (values[name]) choices.set(name, values[name]);
    else choices.delete(name);
  }
  if (changed.some((name) => Object.hasOwn(partners, name))) {
    for (const [name, value] of Object.entries(partners)) if (value && !getChoice(name)) choices.set(name, value);
  }
  writeAddress(adjusted !== undefined && adjusted === adjusting ? "replaceState" : "pushState");
  adjusting = adjusted;
  announce(changed);
}

function readAddress(): void {
  const before = choices;
  clearTimeout(retry);
  choices = new URLSearchParams(location.search);
  adjusting = undefined;
  announce([...new Set([...before.keys(), ...choices.keys()])].filter((name) => before.get(name) !== getChoice(name)));
}

if (!workshop) for (const type of ["popstate", "pageshow"]) addEventListener(type, readAddress);

export const hasChoices = (): boolean => choices.toString() !== "";

export function getChoice(name: string): string | null {
  return choices.get(name);
}

/** For a click or a pick from a menu: each is a step that Back undoes. Null or empty returns a choice to its default. */
export const choose = (values: Values): void => change(values);

/** As `choose`, for typing and dragging: a run of calls with the same names is one step. */
export const setChoices = (values: Values): void => change(values, Object.keys(values).join());

/** For choices whose defaults depend on each other: when one is made, the others' present defaults are written too. */
export function keepTogether(defaults: typeof partners): void {
  partners = defaults;
}

/** Calls `listener` when any choice changes, before the controls hear of it. */
export const onChoice = (listener: () => void): void => changes.addEventListener(ANY, listener);

/** An element that Framework's `view` can follow. */
export type Control<Value> = HTMLElement & { value: Value };

/** Tells the reader, under the control, that the address is not followed as written: "`why`." ends the sentence. */
export type Refuse = (why: string) => void;

function showRefusal(name: string, control: HTMLElement, why: string | undefined): void {
  const others = control.parentElement?.querySelectorAll<HTMLElement>(":scope > .refusal") ?? [];
  for (const old of others) if (old.dataset.choice === name) old.remove();
  if (why === undefined) return;
  const asked = `${name}=${getChoice(name)}`;
  control.after(
    html`<p class="refusal" role="status" data-choice=${name}>The address asks for “${asked}”, ${why}.</p>`,
  );
}

/**
 * Ties an element to a choice. `adopt` reads the choice's text, shows it in the element, and returns its value. If it
 * cannot use the text it calls `refuse`, as in `refuse("but that is no number. 1 is used instead")`.
 */
export function bind<Value>(
  name: string,
  element: HTMLElement,
  adopt: (text: string | null, refuse: Refuse) => Value,
): Control<Value> {
  const read = (): Value => {
    let refusal: string | undefined;
    const value = adopt(getChoice(name) || null, (why) => (refusal = why));
    // A new control is not yet in the page.
    if (!workshop) queueMicrotask(() => showRefusal(name, element, refusal));
    return value;
  };
  const control = Object.assign(element, { value: read() });
  const follow = (): void => {
    if (!control.isConnected) return changes.removeEventListener(name, follow);
    control.value = read();
    control.dispatchEvent(new Event("input"));
  };
  changes.addEventListener(name, follow);
  for (const field of element.querySelectorAll("input, select, textarea")) {
    // A field's own event would make the page answer twice.
    field.addEventListener("input", (event) => event.stopPropagation());
    // After Back, a browser would otherwise put in what the field last held, whatever the address says.
    field.setAttribute("autocomplete", "off");
  }
  return control;
}
