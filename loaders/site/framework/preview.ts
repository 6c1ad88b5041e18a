// Framework's preview serves a loader's output only under /_file/, and answers whatever name it is called by. It has no
// hook for either, but Node shows each request on a channel before the server is given it.
import { subscribe } from "node:diagnostics_channel";
import type { IncomingMessage, ServerResponse } from "node:http";

/** `isFile` tells the addresses that a built site has as files. */
export function adaptPreview(isFile: (address: string) => boolean, onlyLocal: boolean): void {
  subscribe("http.server.request.start", (message) => {
    const { request, response } = message as { request: IncomingMessage; response: ServerResponse };
    const address = (request.url ?? "").replace(/\?.*/s, "").slice(1);
    if (isFile(address)) request.url = `/_file/${address}`;
    // A page from elsewhere whose name resolves to this machine must not read an unpublished campaign.
    if (!onlyLocal || /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? "")) return;
    request.url = "/_file/refused";
    const end = response.end.bind(response);
    response.end = () => ((response.statusCode = 403), end("The preview answers only as 127.0.0.1 or localhost."));
  });
}
