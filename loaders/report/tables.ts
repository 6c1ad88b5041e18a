import { count, real, type TableDeclaration, text } from "../schema/declare.js";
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

/** Every table under a report's data/. */
export const REPORT_TABLES: Record<string, TableDeclaration> = {
  ...SCHEMA,
  ...PLANNING_SCHEMA,
  picture_views: PICTURE_VIEWS,
};
