import { createHash } from "node:crypto";
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";

/** A file's bytes, whole or in pieces that can be gone through again. Joining a large table's pieces would take as long as writing them. */
export type Content = Uint8Array | Iterable<Uint8Array>;

const piecesOf = (content: Content): Iterable<Uint8Array> => (content instanceof Uint8Array ? [content] : content);
const hashes = new WeakMap<Content, string>();

export function joinedFiles(files: ReadonlyMap<string, Content>): Map<string, Uint8Array> {
  return new Map([...files].map(([name, content]) => [name, Buffer.concat([...piecesOf(content)])]));
}

export function byteCount(content: Content): number {
  return [...piecesOf(content)].reduce((sum, piece) => sum + piece.length, 0);
}

/** Worked out once, since both the manifest and the comparison with earlier output need it. */
export function sha256OfContent(content: Content): string {
  const known = hashes.get(content);
  if (known) return known;
  const hash = createHash("sha256");
  for (const piece of piecesOf(content)) hash.update(piece);
  const sha256 = hash.digest("hex");
  hashes.set(content, sha256);
  return sha256;
}

function withFile(path: string, flags: "r" | "w", use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function sha256OfFile(path: string): string {
  const [hash, buffer] = [createHash("sha256"), Buffer.allocUnsafe(1 << 18)];
  withFile(path, "r", (descriptor) => {
    for (let length; (length = readSync(descriptor, buffer)) > 0;) hash.update(buffer.subarray(0, length));
  });
  return hash.digest("hex");
}

export function writeContent(path: string, content: Content): void {
  withFile(path, "w", (descriptor) => {
    for (const piece of piecesOf(content)) writeFileSync(descriptor, piece);
  });
}
