// Framework ships no types. These are the parts that this folder calls, in the version that package.json pins.

declare module "@observablehq/framework/dist/config.js" {
  export function normalizeConfig(specification: object): object;
}

declare module "@observablehq/framework/dist/build.js" {
  export class FileBuildEffects {
    constructor(output: string, cache: string, effects: { logger: object; output: { write(text: string): void } });
    prepare(): Promise<void>;
    writeFile(path: string, contents: string | Buffer): Promise<void>;
  }
  export function build(options: { config: object }, effects: FileBuildEffects): Promise<void>;
}

declare module "@observablehq/framework/dist/markdown.js" {
  export interface Code {
    id: string;
    mode: string;
    node: Record<"references" | "declarations", { name: string }[] | null>;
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
