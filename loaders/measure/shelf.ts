import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Content } from "../formats/write/content.js";

/** Keeps bytes in a nameless temporary file, so that memory does not grow with the number of pictures. */
export class Shelf {
  private descriptor: number | null = null;
  private length = 0;
  private failed = false;

  /** Gives the same bytes, read again whenever they are wanted. Where no file can be written they stay in memory. */
  keep(bytes: Uint8Array): Content {
    if (this.failed) return bytes;
    try {
      writeFileSync((this.descriptor ??= namelessFile()), bytes);
    } catch {
      this.failed = true;
      return bytes;
    }
    const [descriptor, start, length] = [this.descriptor, this.length, bytes.length];
    this.length += length;
    return {
      *[Symbol.iterator]() {
        const piece = Buffer.allocUnsafe(length);
        if (readSync(descriptor, piece, 0, length, start) !== length)
          throw new Error("A temporary file was cut short.");
        yield piece;
      },
    };
  }

  /** Voids all that was kept. */
  close(): void {
    if (this.descriptor !== null) closeSync(this.descriptor);
    [this.descriptor, this.failed] = [null, true];
  }
}

/** It goes when it is closed, or when the process ends, however that happens. */
function namelessFile(): number {
  const folder = mkdtempSync(join(tmpdir(), "selenet-shelf-"));
  try {
    return openSync(join(folder, "bytes"), "w+");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
