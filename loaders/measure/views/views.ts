import sharp from "sharp";
import type { Image } from "../image/image.js";
import type { MeasuredCraters } from "../match/measured-craters.js";
import type { TerrainMatch } from "../match/terrain.js";
import type { MeasuredPicture, MeasuredPoint, View } from "../measured-picture.js";
import type { Disc } from "../register/disc.js";
import { frameGrey, type Grey, moonGrey } from "./grey.js";
import { overlayJpeg } from "./overlay.js";

async function viewOf({ levels, ...grid }: Grey): Promise<View> {
  const raw = { width: grid.width, height: grid.height, channels: 1 } as const;
  return { grid, jpeg: await sharp(levels, { raw }).toColourspace("b-w").jpeg({ quality: 80 }).toBuffer() };
}

/** Copies for showing, made from bare pixels, so that nothing of the file's metadata is in them. */
export async function viewsOf(
  picture: Image,
  matched: TerrainMatch,
  craters: MeasuredCraters,
  disc: Disc,
  stars: readonly MeasuredPoint[],
): Promise<Pick<MeasuredPicture, "views" | "overlayJpeg">> {
  const { photo, drawn } = matched;
  const [photographed, whole] = [moonGrey(photo, photo), frameGrey(picture, stars.length > 0)];
  const [moon, drawing, frame, overlay] = await Promise.all([
    viewOf(photographed),
    viewOf(moonGrey(drawn, photo)),
    viewOf(whole),
    overlayJpeg(photographed, whole, craters, disc, stars),
  ]);
  return { views: { moon, drawing, frame }, overlayJpeg: overlay };
}
