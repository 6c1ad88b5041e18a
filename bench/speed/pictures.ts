import { mkdirSync } from "node:fs";
import { join } from "node:path";
import sharp from "sharp";
import { PACKAGE_ROOT } from "../../loaders/reference/paths.js";

export const ARACAJU = join(PACKAGE_ROOT, "data", "pictures", "aracaju");
const GIBBOUS = join(ARACAJU, "2020-11-25.jpg");
export const GIBBOUS_FLAGS = ["--site=-37.1,-11,10", "--time", "2020-11-25T23:04:42Z"];

/** A folder of copies of one real picture, each turned by another angle. */
export async function manyPictures(folder: string, count: number): Promise<string> {
  mkdirSync(folder);
  for (let k = 0; k < count; k++) {
    const turned = await sharp(GIBBOUS)
      .rotate((360 * k) / count + 1)
      .toBuffer({ resolveWithObject: true });
    const [left, top] = [turned.info.width, turned.info.height].map((side) => Math.floor((side - 1280) / 2));
    await sharp(turned.data)
      .extract({ left, top, width: 1280, height: 1280 })
      .jpeg({ quality: 92 })
      .toFile(join(folder, `${k}.jpg`));
  }
  return folder;
}

/** The same picture, enlarged to 60 million pixels. */
export async function largePicture(path: string): Promise<string> {
  await sharp(GIBBOUS).resize(9410).jpeg({ quality: 92 }).toFile(path);
  return path;
}
