// Changes to YAML that a person has edited, made in its text, so that comments, order and spelling stay as they are.
import { isCollection, isMap, isNode, isPair, isScalar, type Node, parseDocument } from "yaml";
import { keyOf } from "../tables/layout.js";

function nodeAt(text: string, path: readonly string[]): Node | null {
  let node: unknown = parseDocument(text.replaceAll("\u00a0", " "), { schema: "failsafe", uniqueKeys: false }).contents;
  for (const name of path) {
    const pairs = isMap(node) ? node.items : [];
    node = pairs.find(({ key }) => isScalar(key) && keyOf(String(key.value)) === keyOf(name))?.value;
  }
  return isNode(node) ? node : null;
}

/** Where the last value within a node ends. A block's own range takes in the comments after it. */
function endOf(node: unknown): number {
  if (isPair(node)) return Math.max(endOf(node.key), endOf(node.value));
  if (isCollection(node) && !node.flow) return endOf(node.items.at(-1));
  return (isNode(node) && node.range?.[1]) || 0;
}

const lineEndOf = (text: string): string => /\r?\n/.exec(text)?.[0] ?? "\n";

const spliced = (text: string, from: number, to: number, piece: string): string =>
  text.slice(0, from) + piece + text.slice(to);

/** The text with the value at `path` replaced. */
export function withValue(text: string, path: readonly string[], value: string): string {
  const [from, to] = nodeAt(text, path)?.range ?? [];
  if (from === undefined || to === undefined) return withItem(text, path.slice(0, -1), `${path.at(-1)}: ${value}`);
  return spliced(text, from, to, from === to ? ` ${value} ` : value);
}

/** The text with one more item, given on one line, at the end of the map or list at `path`. That is made if need be. */
export function withItem(text: string, path: readonly string[], item: string, kind: "map" | "list" = "map"): string {
  const node = nodeAt(text, path);
  if (!isCollection(node)) {
    const alone = isScalar(node) && kind === "list" && node.value ? `${JSON.stringify(node.value)}, ` : "";
    return withValue(text, path, kind === "map" ? `{ ${item} }` : `[${alone}${item}]`);
  }
  const start = node.range?.[0] ?? 0;
  if (node.flow) {
    const end = node.items.length > 0 ? endOf(node.items.at(-1)) : start + 1;
    return spliced(text, end, end, node.items.length > 0 ? `, ${item}` : item);
  }
  const indent = text.slice(text.lastIndexOf("\n", start) + 1, start).replace("\ufeff", "");
  // A block of text ends with its line's end, and any other value before it.
  const last = endOf(node) - 1;
  const end = last + text.slice(last).search(/\r?\n|$/) - (text.startsWith("\r\n", last - 1) ? 1 : 0);
  return spliced(text, end, end, `${lineEndOf(text)}${indent}${isMap(node) ? "" : "- "}${item}`);
}

/** The text with the top-level map `key` made the entry `name` of a map `outerKey`. */
export function nested(text: string, key: string, outerKey: string, name: string): string {
  const node = nodeAt(text, [key]);
  if (!isMap(node) || !node.range) return withItem(text, [outerKey], `${name}: {}`);
  const [start, end] = [node.range[0], endOf(node)];
  const indent = text.slice(text.lastIndexOf("\n", start) + 1, start);
  const value = text.slice(start, end);
  const lines = `${name}:${lineEndOf(text)}${indent}  ${value.replaceAll("\n", "\n  ")}`;
  const changed = spliced(text, start, end, node.flow ? `{ ${name}: ${value} }` : lines);
  return changed.replace(new RegExp(`^(\ufeff?)${key}(?= *:)`, "im"), `$1${outerKey}`);
}
