import { RAW_ADVICE } from "./kind.js";
import { cutShort, pictureError } from "./refusals.js";

/** A directory's whole-number tags. */
type Directory = Map<number, number[]>;

// prettier-ignore
const TAG = {
  width: 256, height: 257, bits: 258, photometric: 262, stripOffsets: 273, stripBytes: 279, tileOffsets: 324,
  tileBytes: 325, subDirectories: 330, extraSamples: 338, cfaPattern: 33422, dngVersion: 50706,
};
const WANTED = new Set(Object.values(TAG));
/** BYTE, SHORT, LONG, IFD, LONG8 and IFD8. */
const TYPE_BYTES: Record<number, number> = { 1: 1, 3: 2, 4: 4, 13: 4, 16: 8, 18: 8 };
/** A colour filter array, and DNG's linear raw. */
const RAW_PHOTOMETRIC = [32803, 34892];
const READ_BITS = [1, 2, 4, 8, 16, 32];
const MOST_PAGES = 1000;

export interface TiffPage {
  /** From 0. */
  page: number;
  pages: number;
  width: number;
  height: number;
  /** An extra channel may also be an editor's mask, which hides nothing. */
  hasAlpha: boolean;
}

/** Reads classic TIFF and BigTIFF. Throws RangeError where the file ends too soon. */
class Directories {
  private readonly view: DataView;
  private readonly little: boolean;
  private readonly pointerBytes: number;

  constructor(bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.little = bytes[0] === 0x49;
    this.pointerBytes = this.whole(2, 2) === 43 ? 8 : 4;
  }

  pages(): Directory[] {
    const pages = new Map<number, Directory>();
    let at = this.whole(this.pointerBytes, this.pointerBytes);
    while (at > 0 && !pages.has(at) && pages.size < MOST_PAGES) {
      const { tags, next } = this.read(at);
      pages.set(at, tags);
      at = next;
    }
    return [...pages.values()];
  }

  read(start: number): { tags: Directory; next: number } {
    const { pointerBytes } = this;
    const countBytes = pointerBytes === 8 ? 8 : 2;
    const tags: Directory = new Map();
    let at = start + countBytes;
    for (let left = this.whole(start, countBytes); left > 0; left--, at += 4 + 2 * pointerBytes) {
      const [tag, size, length] = [
        this.whole(at, 2),
        TYPE_BYTES[this.whole(at + 2, 2)],
        this.whole(at + 4, pointerBytes),
      ];
      if (!WANTED.has(tag) || !size || tags.has(tag)) continue;
      const inline = at + 4 + pointerBytes;
      const from = length * size > pointerBytes ? this.whole(inline, pointerBytes) : inline;
      if (from + length * size > this.view.byteLength) throw new RangeError("beyond the file");
      tags.set(
        tag,
        Array.from({ length: Math.min(length, 1e5) }, (_, i) => this.whole(from + i * size, size)),
      );
    }
    return { tags, next: this.whole(at, pointerBytes) };
  }

  private whole(at: number, size: number): number {
    const { view, little } = this;
    if (size === 8) return Number(view.getBigUint64(at, little));
    return size === 4 ? view.getUint32(at, little) : size === 2 ? view.getUint16(at, little) : view.getUint8(at);
  }
}

const first = (tags: Directory, tag: number): number => tags.get(tag)?.[0] ?? 0;
const pixelsOf = (tags: Directory): number => first(tags, TAG.width) * first(tags, TAG.height);

function isRaw(tags: Directory): boolean {
  return tags.has(TAG.dngVersion) || tags.has(TAG.cfaPattern) || RAW_PHOTOMETRIC.includes(first(tags, TAG.photometric));
}

/** The largest page, since the first may be a thumbnail. Throws for a raw file in TIFF's clothing, or a cut one. */
export function chooseTiffPage(bytes: Buffer, file: string): TiffPage {
  let pages: Directory[], hidden: Directory[];
  try {
    const directories = new Directories(bytes);
    pages = directories.pages();
    hidden = (pages[0]?.get(TAG.subDirectories) ?? []).slice(0, 16).map((at) => directories.read(at).tags);
  } catch (error) {
    throw error instanceof RangeError ? cutShort(file) : error;
  }
  if (pages.length === 0) throw cutShort(file);
  const best = pages.reduce((largest, tags) => (pixelsOf(tags) > pixelsOf(largest) ? tags : largest));
  // A pyramid's sub-directories are smaller than its page; a raw file's hold the real picture.
  if ([...pages, ...hidden].some(isRaw) || hidden.some((tags) => pixelsOf(tags) > pixelsOf(best))) {
    throw pictureError(file, RAW_ADVICE);
  }
  const bits = first(best, TAG.bits) || 1;
  if (!READ_BITS.includes(bits)) {
    throw pictureError(
      file,
      `this TIFF has ${bits} bits a sample, which is not read; save it with 16 or 32, or as FITS`,
    );
  }
  const sizes = best.get(TAG.stripBytes) ?? best.get(TAG.tileBytes) ?? [];
  const offsets = best.get(TAG.stripOffsets) ?? best.get(TAG.tileOffsets) ?? [];
  if (offsets.some((offset, piece) => offset + (sizes[piece] ?? 0) > bytes.length)) throw cutShort(file);
  return {
    page: pages.indexOf(best),
    pages: pages.length,
    width: first(best, TAG.width),
    height: first(best, TAG.height),
    hasAlpha: first(best, TAG.extraSamples) > 0,
  };
}
