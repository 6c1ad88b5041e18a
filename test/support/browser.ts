import { once } from "node:events";
import { existsSync, readFile } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { type Browser, chromium } from "playwright-core";

export const PAGES = [
  "index",
  "method",
  "photographs",
  "librations",
  "plates",
  "residuals",
  "craters",
  "figure",
  "reproduce",
];

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "chrome.exe"];

function onPath(names: string[]): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** From FIREFOX_PATH or else PATH. */
export const findFirefox = () => process.env.FIREFOX_PATH || onPath(["firefox-esr", "firefox", "firefox.exe"]);

/** Chrome or Chromium, from CHROME_PATH or else PATH. */
export function findBrowser(): string | undefined {
  return process.env.CHROME_PATH || onPath(NAMES);
}

export function launchBrowser(): Promise<Browser> {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error("No Chrome or Chromium was found on PATH or in CHROME_PATH.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

const PIECE_BYTES = 32_768;
const SUB_PATH = "/papers/moon%20craters/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** The ways in which a host may get in the way. */
export interface HostFaults {
  headers?: Record<string, string>;
  scriptType?: string;
  /** Answers 404 for these. */
  missing?: RegExp;
  /** Serves the first page at the folder's address without its slash, and does not redirect. */
  slashless?: boolean;
  /** One slow line that all requests share. Chromium's own throttling now and then stalls a page for good. */
  line?: { bytesPerMs: number; latencyMs: number };
}

/** The plainest of hosts: a sub-path, no guessed extensions, no ranges, and no type for .wasm. */
export async function serveFolder(folder: string, faults: HostFaults = {}): Promise<{ url: string; close(): void }> {
  const types = { ...TYPES, ".js": faults.scriptType ?? TYPES[".js"] } as typeof TYPES;
  let freeAtMs = 0;
  async function send(response: ServerResponse, bytes: Buffer = Buffer.of()) {
    if (!faults.line) return void response.end(bytes);
    await setTimeout(faults.line.latencyMs);
    for (let at = 0; at < bytes.length && !response.destroyed; at += PIECE_BYTES) {
      const piece = bytes.subarray(at, at + PIECE_BYTES);
      freeAtMs = Math.max(freeAtMs, performance.now()) + piece.length / faults.line.bytesPerMs;
      await setTimeout(Math.max(0, freeAtMs - performance.now()));
      response.write(piece);
    }
    response.end();
  }
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://127.0.0.1");
    const isHere = pathname.startsWith(SUB_PATH) || (faults.slashless && `${pathname}/` === SUB_PATH);
    const name = pathname.slice(SUB_PATH.length) || "index.html";
    if (!isHere || faults.missing?.test(name)) return void response.writeHead(404).end();
    readFile(join(folder, decodeURI(name)), (error, bytes) => {
      const type = types[extname(name)] ?? "application/octet-stream";
      void send(response.writeHead(error ? 404 : 200, { "Content-Type": type, ...faults.headers }), bytes);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`,
    close: () => server.close().closeAllConnections(),
  };
}
