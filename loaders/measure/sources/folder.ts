import { readdirSync, statSync } from "node:fs";
import { basename } from "node:path";

const READ = /\.(?:jpe?g|jpe|jfif?|a?png|tiff?|btf|webp|(?:fits?|fts)(?:\.gz|\.fz)?|fz)$/i;
export const RAW_NAME = /\.(?:cr[23w]|n(?:ef|rw)|arw|sr[f2w]|dng|orf|rw[2l]|raf|pef|raw|x3f|3fr|iiq|mrw|erf|kdc)$/i;
export const VIDEO_NAME = /\.(?:mp4|m4v|mov|avi|ser|mkv|webm|mpe?g|m2?ts|wmv|3gp)$/i;
const OTHER_REFUSED = /\.(?:hei[cf]|hif|avif|jxl|jp2|gif|bmp|psd|xisf|p[gpn]m)$/i;
/** Hidden files, with those that macOS leaves on a camera's card, and Office's locks. */
const CLUTTER = /^(?:\.|~\$)/;
const SETTINGS = /^campaign\.ya?ml(?:\.txt)?$/i;
/** FITS holds tables too. */
const FITS_TABLE = /^(?:images|stars|craters|exposures|flashes|(?:star|lunar)[-_ ]plates)\.fits?(?:\.gz)?$/i;

export function isClutter(name: string): boolean {
  return CLUTTER.test(name);
}

/** Whether a file of this name is taken for a picture, if only to be refused with advice. */
export function isPictureName(name: string): boolean {
  if (isClutter(name) || FITS_TABLE.test(name)) return false;
  return [READ, RAW_NAME, VIDEO_NAME, OTHER_REFUSED].some((ending) => ending.test(name));
}

/** Whether a path is a picture, or a folder that has pictures and is no campaign. It goes by names alone. */
export function isPictureFolder(path: string): boolean {
  try {
    if (!statSync(path).isDirectory()) return isPictureName(basename(path));
    const names = readdirSync(path);
    return names.some(isPictureName) && !names.some((name) => SETTINGS.test(name));
  } catch {
    return false;
  }
}
