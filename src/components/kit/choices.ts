// The address is the one store of a reader's choices, so a link reproduces a view.

const choices = new URLSearchParams(location.search);
const changes = new EventTarget();
let retry: ReturnType<typeof setTimeout> | undefined;

function writeAddress(): void {
  const query = choices.toString().replaceAll("%2C", ",");
  clearTimeout(retry);
  try {
    history.replaceState(null, "", `${location.pathname}${query && `?${query}`}${location.hash}`);
  } catch {
    // Safari limits how often the address may change, and a dragged slider can pass the limit.
    retry = setTimeout(writeAddress, 1000);
  }
}

export const hasChoices = (): boolean => choices.toString() !== "";

export function getChoice(name: string): string | null {
  return choices.get(name);
}

/** Null or empty returns a choice to its default. */
export function setChoices(values: Record<string, string | null>): void {
  const changed = Object.keys(values).filter((name) => (values[name] || null) !== choices.get(name));
  for (const name of changed) {
    if (values[name]) choices.set(name, values[name]);
    else choices.delete(name);
  }
  writeAddress();
  for (const name of changed) changes.dispatchEvent(new Event(name));
}

/** An element that Framework's `view` can follow. */
export type Control<Value> = HTMLElement & { value: Value };

/** Ties an element to a choice. `adopt` reads the choice's text, shows it in the element, and returns its value. */
export function bind<Value>(name: string, element: HTMLElement, adopt: (text: string | null) => Value): Control<Value> {
  const control = Object.assign(element, { value: adopt(getChoice(name)) });
  const follow = (): void => {
    if (!control.isConnected) return changes.removeEventListener(name, follow);
    control.value = adopt(getChoice(name));
    control.dispatchEvent(new Event("input"));
  };
  changes.addEventListener(name, follow);
  // A field's own event would make the page answer twice.
  for (const field of element.querySelectorAll("input, select, textarea")) {
    field.addEventListener("input", (event) => event.stopPropagation());
  }
  return control;
}
