import { describeBytes } from "../../formats/limits.js";
import { isInsideName } from "../../formats/inside-name.js";
import { type InputError, inputError } from "../../problems.js";

const MOST_REDIRECTS = 5;
/** The copy is held in memory until it is whole. */
const MOST_BYTES = 3e9;
/** Hosts answer any of these for a file that they lack or hide. */
const ABSENT = [403, 404, 410];
const NETWORK_CAUSES: Record<string, string> = {
  ECONNREFUSED: "nothing answers at this address",
  ENOTFOUND: "there is no host of this name",
  EAI_AGAIN: "the host's name cannot be looked up; check the network",
  ECONNRESET: "the host broke off the connection",
  UND_ERR_SOCKET: "the host broke off the connection",
};

export const refusal = (address: URL | string, message: string): InputError =>
  inputError("download", `${message}.`, { file: String(address) });

/** The folder of a report on the web. Nothing outside it is ever asked for. */
export class RemoteSite {
  readonly root: URL;
  private bytes = 0;

  /** `address` is the folder's, or that of a page in it. */
  constructor(address: string) {
    const url = URL.canParse(address) ? new URL(address) : null;
    if (!url || !["http:", "https:"].includes(url.protocol))
      throw refusal(address, "expected the address of a report, beginning with https:// or http://");
    if (url.username || url.password) throw refusal(url.host, "an address with a name or password is not supported");
    this.root = new URL(url.pathname.replace(/\/[^/]*\.html$|\/?$/, "/").replace(/^\/*/, "/"), url);
  }

  urlOf(name: string): URL {
    // As a browser would ask for it, with its @ left alone.
    return new URL(`./${encodeURI(name).replace(/[?#]/g, encodeURIComponent)}`, this.root);
  }

  /** The file that an address names; null if it lies outside the site, or could not lie inside a folder. */
  nameOf(link: string, from: URL): string | null {
    try {
      const { origin, pathname } = new URL(link, from);
      const [path, root] = [pathname, this.root.pathname].map(decodeURIComponent);
      const name = path.slice(root.length) || "index.html";
      return origin === this.root.origin && path.startsWith(root) && isInsideName(name) ? name : null;
    } catch {
      return null;
    }
  }

  /** Null where the host has no such file. */
  async read(name: string): Promise<Buffer | null> {
    const url = this.urlOf(name);
    try {
      const response = await this.follow(url);
      if (response.ok) return await this.bodyOf(response);
      await response.body?.cancel();
      if (ABSENT.includes(response.status)) return null;
      throw refusal(
        url,
        `the host answers ${response.status}${response.status === 401 ? ", and wants a password" : ""}`,
      );
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      const { code = "", message } = (error.cause ?? error) as NodeJS.ErrnoException;
      throw refusal(url, NETWORK_CAUSES[code] ?? `it cannot be fetched (${message || code})`);
    }
  }

  private async follow(url: URL, redirects = 0): Promise<Response> {
    const response = await fetch(url, { redirect: "manual" });
    const location = response.status >= 300 && response.status < 400 && response.headers.get("location");
    if (!location) return response;
    await response.body?.cancel();
    const target = new URL(location, url);
    if (this.nameOf(location, url) === null)
      throw refusal(
        url,
        `the host redirects to ${target}, outside the address given. If the report is there, give that address`,
      );
    if (redirects === MOST_REDIRECTS) throw refusal(url, "the host redirects in a circle");
    return this.follow(target, redirects + 1);
  }

  private async bodyOf({ body }: Response): Promise<Buffer> {
    const pieces: Uint8Array[] = [];
    for await (const piece of (body ?? []) as unknown as AsyncIterable<Uint8Array>) {
      if ((this.bytes += piece.length) > MOST_BYTES)
        throw refusal(this.root, `the site holds more than ${describeBytes(MOST_BYTES)}`);
      pieces.push(piece);
    }
    return Buffer.concat(pieces);
  }
}
