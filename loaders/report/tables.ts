import { count, optional, real, type TableDeclaration, text } from "../schema/declare.js";
import { PLANNING_SCHEMA, SCHEMA } from "../schema/index.js";

export const PICTURE_VIEWS = {
  description:
    "One row for each copy of a picture that the report shows. Its pixel (i, j) is centred on the pixel " +
    "(x0_px + step_px i, y0_px + step_px j) of the picture that was measured.",
  columns: {
    exposure: text("Exposure identifier"),
    view: text("moon (the Moon alone), drawing (ours, from the terrain) or frame (the whole picture)"),
    file: text("Its address in the report"),
    width: count("Its width in pixels"),
    height: count("Its height in pixels"),
    x0_px: real("pix", "Where the centre of its first pixel lies on the picture"),
    y0_px: real("pix", "The same in y"),
    step_px: real("pix", "The picture's pixels to one of its own"),
  },
};

export const PLATES = {
  description:
    "One row for each plate or photograph whose six constants were found: X = a x + b y + c and Y = d x + e y + f. " +
    "They are those of `exposures`, which has both plates of an exposure in one row.",
  columns: {
    exposure: text("Exposure identifier"),
    plate: text("star (it holds the stars, and may hold the Moon too) or lunar"),
    a: optional(real("rad/mm", "Plate constant a")),
    b: optional(real("rad/mm", "Plate constant b")),
    c: optional(real("rad", "Plate constant c")),
    d: optional(real("rad/mm", "Plate constant d")),
    e: optional(real("rad/mm", "Plate constant e")),
    f: optional(real("rad", "Plate constant f")),
  },
};

/** Every table under a report's data/. */
export const REPORT_TABLES: Record<string, TableDeclaration> = {
  ...SCHEMA,
  ...PLANNING_SCHEMA,
  plates: PLATES,
  picture_views: PICTURE_VIEWS,
};
