// A page's code runs twice: in Node while the site is built, so that its figures are in the HTML, and in the browser.
import type { Workshop } from "./workshop-types.js";

declare const selenetWorkshop: Workshop | undefined;

/** Undefined in a browser. */
export const workshop: Workshop | undefined = typeof selenetWorkshop === "undefined" ? undefined : selenetWorkshop;

/** A fact that the build wrote in the page's head. */
export function metaOf(name: string): string {
  return document.querySelector(`meta[name="selenet-${name}"]`)?.getAttribute("content") ?? "";
}

/** Where a file of the site is, from this page. */
export const addressOf = (name: string): string => metaOf("files") + name;

/** Whether the campaign has one of the features of loaders/report/features.ts. */
export function has(feature: string): boolean {
  const features: Record<string, boolean> = JSON.parse(metaOf("features"));
  if (!Object.hasOwn(features, feature)) throw new Error(`A page asks for the unknown feature ${feature}`);
  return features[feature];
}
