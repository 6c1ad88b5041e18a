// Framework ships no types. These are the parts that this folder calls, in the version that package.json pins.

declare module "@observablehq/framework/dist/config.js" {
  export function normalizeConfig(specification: object): object;
  export function setCurrentDate(date: Date): void;
}

declare module "@observablehq/framework/dist/loader.js" {
  export class LoaderResolver {
    constructor(options: { root: string; interpreters: Record<string, string[]> });
    /** Both paths are from the root: `path` that of the source, and `load`'s that of the output. */
    find(path: string): { path: string; load(options: object, effects: object): Promise<string> } | undefined;
  }
}

declare module "@observablehq/framework/dist/markdown.js" {
  export interface Code {
    id: string;
    mode: string;
    node: Record<"references" | "declarations", { name: string }[] | null> & { files: { name: string }[] };
  }
  export function parseMarkdown(source: string, options: object): { body: string; code: Code[] };
}

declare module "@observablehq/framework/dist/javascript/transpile.js" {
  export function transpileJavaScript(node: object, options: object): string;
}

declare module "@observablehq/framework/dist/info.js" {
  export function parseInfo(info: string): { tag: string; attributes: Record<string, string | undefined> };
}

declare module "@observablehq/framework/dist/sql.js" {
  export function transpileSql(content: string, attributes: object): string;
}
