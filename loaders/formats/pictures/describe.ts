import type { FitsHeader } from "../fits/header.js";
import { openCameraPicture } from "./camera-picture.js";
import { openFitsPicture } from "./fits-picture.js";
import { kindOf } from "./kind.js";
import { readTagBlocks } from "./tag-blocks.js";
import { type CameraTags, cameraTagsOf } from "./tags.js";

export type PictureDescription = {
  width: number;
  height: number;
  /** What `readRaster` will choose, where the file holds more than one picture. */
  choice: string | null;
} & ({ cards: FitsHeader; tags?: undefined } | { tags: CameraTags; cards?: undefined });

/** A picture's size and header, with no pixel decoded. Throws InputError for a file that is cut short or is not read. */
export async function describePicture(bytes: Uint8Array, name: string): Promise<PictureDescription> {
  const kind = kindOf(bytes, name);
  if (kind === "fits") {
    const { width, height, choice, image } = openFitsPicture(bytes, name);
    return { width, height, choice, cards: image.header };
  }
  const picture = await openCameraPicture(bytes, kind, name);
  const { tiff, metadata } = picture;
  const pages = tiff?.pages ?? metadata.pages ?? 1;
  const choice = pages > 1 ? `of its ${pages} pages, page ${(tiff?.page ?? 0) + 1} is measured` : null;
  return { width: metadata.width, height: metadata.height, choice, tags: cameraTagsOf(await readTagBlocks(picture)) };
}
