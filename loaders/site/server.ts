import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { extname } from "node:path";

/** What the preview shows now. */
export interface PreviewState {
  files: ReadonlyMap<string, Uint8Array>;
  /** Changes with each good build. */
  build: string;
  /** Why the latest edit could not be reduced. */
  failure: string | null;
}

const HOST = "127.0.0.1";
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".wasm": "application/wasm",
  ".jpg": "image/jpeg",
  ".svg": "image/svg+xml",
  ".csv": "text/csv; charset=utf-8",
  ".woff2": "font/woff2",
  ".txt": "text/plain; charset=utf-8",
};

/** Reloads the page after a good build, and shows the reader's messages after a bad one. */
const follower = (build: string): string => `<pre id="preview-failure" role="alert" data-copy="none" hidden></pre>
<script>
setInterval(async () => {
  const state = await fetch("_preview").then((response) => response.json(), () => null);
  if (!state) return;
  if (state.build !== ${JSON.stringify(build)}) location.reload();
  const box = document.getElementById("preview-failure");
  const text = state.failure ? "The last edit could not be reduced. This is the report from before it.\\n\\n" + state.failure : "";
  box.hidden = !text;
  if (box.textContent !== text) box.textContent = text;
}, 1000);
</script>`;

function answer(address: string, { files, build, failure }: PreviewState): [number, string, string | Uint8Array] {
  const name = address.replace(/\?.*/s, "").slice(1) || "index.html";
  if (name === "_preview") return [200, ".json", JSON.stringify({ build, failure })];
  const file = files.has(name) ? name : `${name}.html`;
  const bytes = files.get(file);
  if (!bytes) return [404, ".txt", "The report has no such page."];
  if (!file.endsWith(".html")) return [200, extname(file), bytes];
  return [200, ".html", new TextDecoder().decode(bytes).replace("</body>", `${follower(build)}</body>`)];
}

/** Serves a site from memory on 127.0.0.1. Port 0 takes any free one. */
export async function servePreview(state: () => PreviewState, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    // A page from elsewhere whose name resolves to this machine must not read an unpublished campaign.
    const local = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? "");
    const [status, extension, body] = local
      ? answer(request.url ?? "/", state())
      : [403, ".txt", `The preview answers only as ${HOST} or localhost.`];
    const type = TYPES[extension] ?? "application/octet-stream";
    response.writeHead(status, { "Content-Type": type, "Cache-Control": "no-cache" }).end(body);
  });
  await once(server.listen(port, HOST), "listening");
  return server;
}
