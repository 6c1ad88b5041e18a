import { blurred, localMean } from "./blur.js";
import { blankLike, binned, type Box, type Grid, type Image, quantiles } from "./image.js";

/** Part of a photograph, with its sky at 0 and the bright parts of its Moon at 1, whatever units its file had. */
export interface Photo extends Image, Grid {
  /** 1 where pixels can be trusted, and 0 where they are blank or saturated. */
  mask: Image;
}

/** Pixels this near the brightest are saturated, if a whole area of them is. */
const SATURATED = 0.985;

/** 0 wherever more than `share` of the pixels around are flagged. */
function strikeOut(mask: Image, flagged: (at: number) => boolean, sigmaPx: number, share: number): void {
  const flags = blankLike(mask);
  for (let at = 0; at < flags.values.length; at++) if (flagged(at)) flags.values[at] = 1;
  const around = blurred(flags, sigmaPx).values;
  for (let at = 0; at < around.length; at++) if (around[at] > share) mask.values[at] = 0;
}

export function photoOf(picture: Image, bin: number, box: Box): Photo {
  const image = binned(picture, bin, box);
  const { values } = image;
  const [sky, bright, nearTop, top] = quantiles(values, [0.01, 0.97, 0.995, 0.999]);
  const perUnit = 1 / (bright - sky || 1);
  let blanks = 0;
  for (let at = 0; at < values.length; at++) {
    values[at] = (values[at] - sky) * perUnit;
    if (values[at] !== values[at]) blanks++;
  }
  const mask = blankLike(image);
  mask.values.fill(1);
  if (nearTop - sky > SATURATED * (top - sky)) {
    const saturated = SATURATED * (top - sky) * perUnit;
    strikeOut(mask, (at) => values[at] > saturated, 3, 0.45);
  }
  if (blanks > 0) {
    strikeOut(mask, (at) => Number.isNaN(values[at]), 3, 0.1);
    const around = localMean(image, { ...image, values: values.map((value) => Number(value === value)) }, 1.4).values;
    for (let at = 0; at < values.length; at++) if (Number.isNaN(values[at])) values[at] = around[at];
  }
  return { ...image, mask };
}

/** A rectangle of a photo, in the photo's own pixels. */
export function partOf(photo: Photo, box: Box): Photo {
  const { width, height, values } = binned(photo, 1, box);
  const [x0Px, y0Px] = [photo.x0Px + photo.stepPx * box.left, photo.y0Px + photo.stepPx * box.top];
  return { width, height, values, x0Px, y0Px, stepPx: photo.stepPx, mask: binned(photo.mask, 1, box) };
}
