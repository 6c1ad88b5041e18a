// Runs a page's cells once, as Framework's runtime would in a browser before the reader has touched anything.
import type { CellCode } from "../framework/parse.js";

const COMMENT = 8;
/** A long menu is only shown until the page is live. Its longest entries keep its width. */
const OPTIONS_KEPT = 3;

/** What Framework's compiled code passes to `define`. */
interface Cell {
  id: string;
  inputs?: string[];
  outputs?: string[];
  body(...inputs: unknown[]): unknown;
}

export interface CellHost {
  document: Document;
  importModule(specifier: string): Promise<unknown>;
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
  if (shown.querySelector(".control")) shown.setAttribute("inert", "");
}

export interface Outcome {
  /** What each cell showed, in the element that Framework removes when the cell has run in the browser. */
  shown: Map<string, Element>;
  failures: Set<string>;
}

export async function runCells(codes: readonly CellCode[], { document, importModule }: CellHost): Promise<Outcome> {
  const cells: Cell[] = [];
  for (const { script } of codes) {
    new Function("define", "importModule", "document", script)(
      (cell: Cell) => cells.push(cell),
      importModule,
      document,
    );
  }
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
    // Framework takes a global that it does not know, such as URLSearchParams, for an input.
    if (!source && name in globalThis) return Reflect.get(globalThis, name);
    if (!source || path.includes(source)) throw new Error(`${name} is not defined`);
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
  await Promise.all(cells.map((cell) => settle(cell).catch(({ message }: Error) => outcome.failures.add(message))));
  outcome.shown.forEach(freezeFields);
  return outcome;
}
