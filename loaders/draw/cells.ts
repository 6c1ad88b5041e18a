// Runs a page's cells once, as Framework's runtime would in a browser before the reader has touched anything.

const COMMENT = 8;
/** A long menu is only shown until the page is live. Its longest entries keep its width. */
const OPTIONS_KEPT = 3;

/** What Framework's compiled code passes to `define`. */
export interface Cell {
  id: string;
  inputs?: string[];
  outputs?: string[];
  body(...inputs: unknown[]): unknown;
}

export interface CellHost {
  document: Document;
  /** A name that no cell defines. It throws if there is none. */
  builtIn(name: string): unknown;
}

/** The comments at which Framework shows each cell, by the cell's id. */
function rootsIn(node: Node, roots = new Map<string, ChildNode>()): Map<string, ChildNode> {
  for (const child of node.childNodes) {
    if (child.nodeType === COMMENT) roots.set((child as Comment).data.slice(1, -1), child);
    else rootsIn(child, roots);
  }
  return roots;
}

/** Writes the state of fields where HTML can hold it. */
function freezeFields(shown: Element): void {
  for (const input of shown.querySelectorAll("input")) input.toggleAttribute("checked", Boolean(input.checked));
  for (const select of shown.querySelectorAll("select")) {
    const lengthOf = (option: Element): number => option.textContent?.length ?? 0;
    const others = Array.from(select.querySelectorAll("option:not([selected])"));
    for (const option of others.sort((a, b) => lengthOf(b) - lengthOf(a)).slice(OPTIONS_KEPT)) option.remove();
  }
  if (shown.querySelector(".control, form :is(input, select, textarea, button)")) shown.setAttribute("inert", "");
}

export interface Outcome {
  /** What each cell showed, in the element that Framework removes when the cell has run in the browser. */
  shown: Map<string, Element>;
  failures: Set<string>;
}

/** Cells that are still running when `limit` comes are left to the browser. */
export async function runCells(
  cells: readonly Cell[],
  { document, builtIn }: CellHost,
  limit: Promise<void> | null,
): Promise<Outcome> {
  const roots = rootsIn(document.body);
  const outcome: Outcome = { shown: new Map(), failures: new Set() };

  function display(id: string, value: unknown): unknown {
    const root = roots.get(id);
    // Framework's inspector, which shows other values, needs a browser.
    const isNode = typeof value === "object" && value !== null && "nodeType" in value;
    if (!root || (!isNode && typeof value === "object")) return value;
    const holder = outcome.shown.get(id) ?? document.createElement("observablehq-loading");
    outcome.shown.set(id, holder);
    root.before(holder);
    holder.append(isNode ? (value as Node) : String(value));
    return value;
  }

  const results = new Map<Cell, Promise<unknown>>();
  async function valueOf(name: string, path: readonly Cell[]): Promise<unknown> {
    const { id } = path[path.length - 1];
    if (name === "display") return (value: unknown) => display(id, value);
    if (name === "view") return (control: unknown) => (display(id, control) as { value: unknown }).value;
    const source = cells.find(({ outputs }) => outputs?.includes(name));
    if (!source) return builtIn(name);
    if (path.includes(source)) throw new Error(`${name} is defined in a circle`);
    return Reflect.get((await run(source, path)) as object, name);
  }
  function run(cell: Cell, callers: readonly Cell[]): Promise<unknown> {
    const inputs = (): Promise<unknown>[] => (cell.inputs ?? []).map((name) => valueOf(name, [...callers, cell]));
    const result = results.get(cell) ?? Promise.all(inputs()).then((values) => cell.body(...values));
    results.set(cell, result);
    return result;
  }

  const settle = async (cell: Cell): Promise<unknown> =>
    cell.outputs ? Promise.all(Object.values((await run(cell, [])) as object)) : run(cell, []);
  const settled = cells.map((cell) => settle(cell).catch(({ message }: Error) => outcome.failures.add(message)));
  const late = limit?.then(() => void outcome.failures.add("its code does not finish"));
  await Promise.race([Promise.all(settled), late ?? new Promise(() => undefined)]);
  outcome.shown.forEach(freezeFields);
  return outcome;
}
