// Framework ships no types. These are the parts that framework.ts calls, in the version that package.json pins.

declare module "@observablehq/framework/dist/config.js" {
  export interface Effects {
    logger: Pick<Console, "log" | "warn" | "error">;
    output: { write(text: string): void };
  }
  export interface Config {
    loaders: { find(path: string): { load(options: object, effects: Effects): Promise<string> } };
  }
  export function normalizeConfig(specification: object): Config;
}

declare module "@observablehq/framework/dist/build.js" {
  import type { Config, Effects } from "@observablehq/framework/dist/config.js";
  export class FileBuildEffects {
    constructor(output: string, cache: string, effects: Effects);
    prepare(): Promise<void>;
  }
  export function build(options: { config: Config }, effects: FileBuildEffects): Promise<void>;
}
