// The parts of jsdom that are used here.
declare module "jsdom" {
  export const VirtualConsole: new () => object;
  export const JSDOM: new (html: string, options: object) => { window: Window & typeof globalThis };
}
