// A menu for thousands of craters: a field that lists what matches as the reader types (ARIA's combobox).
import { fold, search } from "../craters/search.js";
import { bind, choose, type Control, type Refuse } from "./choices.js";
import { type Option, optionAmong } from "./controls.js";
import { html } from "./dom.js";

const MOST_LISTED = 50;

export interface Choosable {
  id: string;
  name: string | null;
  /** Why this page cannot show it, to follow its name: "was not solved". */
  lack?: string | null;
}

const nameOf = ({ id, name }: Choosable): string => name ?? id;

/** The crater that an address gives by id or by name. Otherwise the reader is told why, and `initial` is taken. */
export function craterAmong<Crater extends Choosable>(
  craters: readonly Crater[],
  text: string | null,
  refuse: Refuse,
  initial?: string,
): Crater | undefined {
  const sought = fold(text?.trim() ?? "");
  const byId = craters.filter(({ id }) => id === text);
  const named = byId.length > 0 || !sought ? byId : craters.filter((crater) => fold(nameOf(crater)) === sought);
  const unknown =
    named.length > 1
      ? `that is the name of several craters, whose ids are ${named.map(({ id }) => id).join(", ")}`
      : "this campaign has no crater of that name or id";
  const options = craters.map((crater): Option => [crater.id, nameOf(crater), crater.lack]);
  const [shown] = optionAmong(options, named.length === 1 ? named[0].id : text, refuse, initial, unknown) ?? [];
  return craters.find(({ id }) => id === shown);
}

/**
 * The choice `crater`, whose value is an id, or null if no crater can be shown. Give it every crater of the catalogue,
 * with a `lack` for those that the page cannot show. `clears` names the choices that a new crater supersedes.
 */
export function craterChooser(
  craters: readonly Choosable[],
  initial?: string,
  clears: readonly string[] = [],
  label = "Crater",
): Control<string | null> {
  const stem = `choice-${label.toLowerCase().replace(/\W+/g, "-")}`;
  const list = html`<ul id="${stem}-list" role="listbox" aria-label="Craters found" tabindex="-1" hidden></ul>`;
  const input = html<HTMLInputElement>`<input
    type="search"
    id=${stem}
    role="combobox"
    aria-controls="${stem}-list"
    aria-autocomplete="list"
    aria-expanded="false"
    placeholder="Name or id"
    spellcheck="false"
  />`;
  let shownName = "";
  let listed: readonly Choosable[] = [];
  let active = 0;

  function activate(index: number): void {
    active = Math.max(0, Math.min(listed.length - 1, index));
    const items = list.querySelectorAll("[role=option]");
    items.forEach((item, place) => item.setAttribute("aria-selected", String(place === active)));
    input.setAttribute("aria-activedescendant", items[active]?.id ?? "");
    items[active]?.scrollIntoView({ block: "nearest" });
  }
  function close(): void {
    list.toggleAttribute("hidden", true);
    list.replaceChildren();
    input.setAttribute("aria-expanded", "false");
    input.removeAttribute("aria-activedescendant");
    input.value = shownName;
  }
  function pick({ id }: Choosable): void {
    choose({ ...Object.fromEntries(clears.map((name) => [name, null])), crater: id });
    close();
    input.select();
  }
  function open(text: string): void {
    const found = text ? search(craters, text) : craters.filter(({ lack }) => !lack);
    const here = text
      ? 0
      : Math.max(
          0,
          found.findIndex((crater) => nameOf(crater) === shownName),
        );
    const first = Math.max(0, here - MOST_LISTED / 2);
    listed = found.slice(first, first + MOST_LISTED);
    const items = listed.map(
      (crater, index) =>
        html`<li role="option" id="${stem}-${index}" onclick=${() => pick(crater)}>
          ${nameOf(crater)} <small>${crater.lack ?? (crater.name === null ? "" : crater.id)}</small>
        </li>`,
    );
    const others = found.length - listed.length;
    const remark = others > 0 ? `${others.toLocaleString("en")} more: type to narrow them` : "No crater matches";
    list.replaceChildren(...items, ...(others > 0 || found.length === 0 ? [html`<li role="none">${remark}</li>`] : []));
    list.hidden = false;
    input.setAttribute("aria-expanded", "true");
    activate(here - first);
  }

  input.oninput = () => open(input.value.trim());
  input.onfocus = () => input.select();
  input.onclick = () => {
    if (!list.hidden) return;
    input.select();
    open("");
  };
  input.onblur = close;
  // The field keeps the focus while an item is pressed.
  list.onmousedown = (event) => event.preventDefault();
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && list.hidden) open("");
    else if (step) activate(active + step);
    else if (event.key === "Enter" && !list.hidden && listed[active]) pick(listed[active]);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  };

  const element = html`<div class="control chooser"><label for=${stem}>${label}</label>${input}${list}</div>`;
  return bind("crater", element, (text, refuse) => {
    const crater = craterAmong(craters, text, refuse, initial);
    shownName = crater ? nameOf(crater) : "";
    close();
    return crater?.id ?? null;
  });
}
