// Framework parses every page into three DOMs and every script twice. Typeset equations and bundled libraries are most
// of both, and it changes nothing in them but addresses. So it is given small stand-ins, which are replaced as it writes.
import { basename } from "node:path";
import { markupOf } from "../../report/html.js";

const CHUNK = /^(shared-\w+)(?:\.\w+)?\.js$/;
const CHUNK_ADDRESS = /"\.\/(shared-\w+)[.\w]*\.js"/g;
const EQUATION = /<span data-equation="(\d+)">[^<]*<\/span>/g;

export class StandIns {
  private readonly equations: string[] = [];
  private readonly chunks = new Map<string, string>();

  /** The TeX is its text, for a table of contents. */
  forEquation(tex: string, html: string): string {
    return `<span data-equation="${this.equations.push(html) - 1}">${markupOf(tex)}</span>`;
  }

  /** For a chunk that pages share, its imports alone. Any other script stands for itself. */
  forScript(path: string, code: string): string {
    const [, name] = CHUNK.exec(basename(path)) ?? [];
    if (!name) return code;
    this.chunks.set(name, code);
    return Array.from(code.matchAll(CHUNK_ADDRESS), ([address]) => `import ${address};\n`).join("");
  }

  /** What belongs in a file that Framework is about to write. */
  restored(path: string, written: string): string {
    if (path.endsWith(".html")) return written.replace(EQUATION, (same, n) => this.equations[Number(n)] ?? same);
    const code = this.chunks.get(CHUNK.exec(basename(path))?.[1] ?? "");
    if (code === undefined) return written;
    const addresses = new Map(Array.from(written.matchAll(CHUNK_ADDRESS), ([address, name]) => [name, address]));
    return code.replace(CHUNK_ADDRESS, (same, name) => addresses.get(name) ?? same);
  }
}
