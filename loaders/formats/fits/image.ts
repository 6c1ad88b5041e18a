import type { FitsHeader } from "./header.js";
import { readNumbers, readUnsignedLongs } from "./numbers.js";
import { packingOf, readTiles, type RunSink } from "./tiles.js";
import { type FitsUnit, productOf, shapeOf } from "./units.js";

export interface FitsImage {
  unit: FitsUnit;
  /** The unit's place in the file, from 0. */
  index: number;
  /** The unit's cards over the primary unit's, which often hold the time and site. */
  header: FitsHeader;
  bitpix: number;
  axes: number[];
}

const RUN_LENGTH = 1 << 14;

export function isTiled(header: FitsHeader): boolean {
  return header.text("ZIMAGE") === "T" && header.text("XTENSION") === "BINTABLE";
}

/** The units that hold pixels in two dimensions or more. */
export function imagesOf(units: readonly FitsUnit[], file: string): FitsImage[] {
  return units.flatMap((unit, index): FitsImage[] => {
    const tiled = isTiled(unit.header);
    if (!tiled && unit.kind !== "IMAGE") return [];
    if (tiled) packingOf(unit.header, file);
    const { bitpix, axes } = tiled ? shapeOf(unit.header, file, "Z") : unit;
    if (axes.length < 2 || productOf(axes) === 0) return [];
    return [{ unit, index, header: unit.header.over(units[0].header), bitpix, axes }];
  });
}

function scalingOf({ unit: { header } }: FitsImage): { scale: number; zero: number } {
  return { scale: header.number("BSCALE") || 1, zero: header.number("BZERO") ?? 0 };
}

/** The greatest physical value that an image of whole numbers can hold. Null for floats. */
export function fullScaleOf(image: FitsImage): number | null {
  if (image.bitpix < 0) return null;
  const { scale, zero } = scalingOf(image);
  const half = 2 ** (image.bitpix - 1);
  const ends = (image.bitpix === 8 ? [0, 255] : [-half, half - 1]).map((stored) => zero + scale * stored);
  return Math.max(...ends) > 0 ? Math.max(...ends) : -Math.min(...ends);
}

/** Hands over every pixel's physical value, NaN where it is blank, in runs that may come in any order. */
export function readPixels(image: FitsImage, file: string, sink: RunSink): void {
  const { unit, bitpix, axes } = image;
  const tiled = isTiled(unit.header);
  const scaling = scalingOf(image);
  const unsignedLongs = !tiled && bitpix === 64 && scaling.zero === 2 ** 63 && scaling.scale === 1;
  const [scale, zero] = [scaling.scale, unsignedLongs ? 0 : scaling.zero];
  const blank = ((bitpix > 0 ? unit.header.number("BLANK") : null) ?? NaN) + (unsignedLongs ? 2 ** 63 : 0);
  const scaled: RunSink = (run, start) => {
    for (let i = 0; i < run.length; i++) run[i] = run[i] === blank ? NaN : zero + scale * run[i];
    sink(run, start);
  };
  if (tiled) return readTiles(unit, file, scaled);
  const [room, count] = [new Float64Array(RUN_LENGTH), productOf(axes)];
  for (let start = 0; start < count; start += RUN_LENGTH) {
    const [run, at] = [room.subarray(0, count - start), (start * Math.abs(bitpix)) / 8];
    if (unsignedLongs) readUnsignedLongs(unit.data, at, run);
    else readNumbers(unit.data, at, bitpix, run);
    scaled(run, start);
  }
}
