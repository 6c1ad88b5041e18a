import { isAlias, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, parseDocument, Parser } from "yaml";
import { type InputError, inputError, type Source } from "../problems.js";
import { LIMITS } from "./limits.js";

/** Children are opened only when asked for, so aliases cannot multiply a small file into a large one. */
export type YamlValue = { source: Source } & (
  | { kind: "empty" }
  | { kind: "text"; text: string }
  | { kind: "list"; items: () => YamlValue[] }
  | { kind: "map"; entries: () => [key: string, value: YamlValue][] }
);

const ADVICE: Record<string, string> = {
  TAB_AS_INDENT: "indent with spaces, not tabs",
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and put a value that holds ": " in quotes',
  BAD_DQ_ESCAPE: "write a path with forward slashes",
  MULTIPLE_DOCS: "remove the line that starts a second document",
};

/** The library builds a document by recursion, so depth is measured first on its flat stream of tokens. */
function refuseDeepNesting(text: string, file: string): void {
  let line = 0;
  const parser = new Parser(() => line++);
  for (const token of new Lexer().lex(text)) {
    Array.from(parser.next(token));
    if (parser.stack.length > LIMITS.yamlDepth + 2) {
      throw inputError("limit", `nested more than ${LIMITS.yamlDepth} levels deep`, { file, line: line + 1 });
    }
  }
}

/** Another program's YAML as plain data, with every scalar as text and its own tags ignored. Null if it is not valid. */
export function yamlData(text: string): unknown {
  try {
    refuseDeepNesting(text, "");
    const document = parseDocument(text, { schema: "failsafe", uniqueKeys: false, logLevel: "silent" });
    return document.errors.length > 0 ? null : document.toJS({ maxAliasCount: LIMITS.yamlAliases });
  } catch {
    return null;
  }
}

/**
 * Every scalar stays text, so that ids keep their leading zeros and all of their digits. After a `fault`
 * in its syntax, `root` is only the parser's best guess.
 */
export function parseYaml(typed: string, file: string): { root: YamlValue; fault: InputError | null } {
  // Text pasted from a web page is indented with no-break spaces.
  const text = typed.replace(/^[ \u00a0]+|:\u00a0/gm, (spaces) => spaces.replaceAll("\u00a0", " "));
  refuseDeepNesting(text, file);
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { schema: "failsafe", lineCounter, prettyErrors: false, uniqueKeys: false });
  const at = (offset: number): Source => ({ file, line: lineCounter.linePos(offset).line });
  const [error] = document.errors;
  const fault = error
    ? inputError("yaml", `not valid YAML: ${ADVICE[error.code] ?? error.message}`, at(error.pos[0]))
    : null;

  let aliases = 0;
  const valueOf = (given: unknown, place: unknown = given): YamlValue => {
    const source = at((isNode(place) && place.range?.[0]) || 0);
    if (isAlias(given) && ++aliases > LIMITS.yamlAliases) {
      throw inputError("limit", `more than ${LIMITS.yamlAliases} aliases`, source);
    }
    const node = isAlias(given) ? given.resolve(document) : given;
    if (isAlias(given) && !node) throw inputError("yaml", "put a value that starts with * in quotes", source);
    if (isSeq(node)) return { source, kind: "list", items: () => node.items.map((item) => valueOf(item)) };
    if (isMap(node)) {
      const entries = (): [string, YamlValue][] =>
        node.items.map(({ key, value }) => [isScalar(key) ? String(key.value) : "?", valueOf(value, key)]);
      return { source, kind: "map", entries };
    }
    const scalar = isScalar(node) ? String(node.value ?? "").trim() : "";
    const empty = scalar === "" || (isScalar(node) && node.type === "PLAIN" && /^(?:~|null)$/i.test(scalar));
    return empty ? { source, kind: "empty" } : { source, kind: "text", text: scalar };
  };
  return { root: valueOf(document.contents), fault };
}
