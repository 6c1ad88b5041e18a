import { randomUUID } from "node:crypto";
import type { AddressInfo } from "node:net";
import type { ReduceFolderOptions } from "../publish/reduce-folder.js";
import { type Site, siteBuilder } from "./build.js";
import { type PreviewState, servePreview } from "./server.js";
import { nextChange, stampsOf } from "./watch.js";

const USUAL_PORT = 3000;

export interface PreviewEvents {
  /** The campaign to reduce: the folder itself, or what measuring its pictures gives. */
  campaign(): Promise<string>;
  /** How one build shows its progress. */
  progress(): ReduceFolderOptions;
  onReady(site: Site, url: string): void;
  onRebuilt(site: Site): void;
  onFailure(error: unknown): void;
}

/** Serves a campaign's report and builds it again after every edit, until the process ends. */
export async function preview(folder: string, port: number | undefined, events: PreviewEvents): Promise<never> {
  const buildSite = siteBuilder();
  let isMeasured = false;
  const build = async (): Promise<Site> => {
    const campaign = await events.campaign();
    isMeasured = campaign !== folder;
    return buildSite(campaign, events.progress());
  };
  // Taken before each build, so that an edit made during one is not missed.
  let known = stampsOf(folder);
  let site = await build();
  let state: PreviewState = { files: site.files, build: randomUUID(), failure: null };

  const server = await servePreview(() => state, port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port !== undefined || error.code !== "EADDRINUSE") throw error;
    return servePreview(() => state, 0);
  });
  events.onReady(site, `http://127.0.0.1:${(server.address() as AddressInfo).port}/`);

  for (;;) {
    // A campaign may name files outside its folder, which are known only once it has been read.
    const inputs = isMeasured ? [] : site.inputPaths;
    const outside = [...stampsOf(folder, inputs)].filter(([path]) => inputs.includes(path));
    known = await nextChange(folder, new Map([...outside, ...known]));
    try {
      site = await build();
      state = { files: site.files, build: randomUUID(), failure: null };
      events.onRebuilt(site);
    } catch (error) {
      state = { ...state, failure: (error as Error).message };
      events.onFailure(error);
    }
  }
}
