import type { Content } from "../formats/write/content.js";
import type { Outcome } from "./job.js";
import type { MeasuredPoint, View } from "./measured-picture.js";
import type { Shelf } from "./shelf.js";

/** Every picture names much the same craters, out of the gazetteer's few thousand. */
const knownIds = new Map<string, string>();

/** In a fifth of the memory. The function makes them again. */
function packed(points: readonly MeasuredPoint[]): () => MeasuredPoint[] {
  const numbers = Float64Array.from(points.flatMap(({ xPx, yPx, sigmaPx }) => [xPx, yPx, sigmaPx]));
  const sizes = points.some(({ diameterKm }) => diameterKm)
    ? Float64Array.from(points.flatMap(({ diameterKm = 0, sigmaDiameterKm = 0 }) => [diameterKm, sigmaDiameterKm]))
    : null;
  const ids = points.map(({ id }) => knownIds.get(id) ?? (knownIds.set(id, id), id));
  return () =>
    ids.map((id, i) => ({
      id,
      xPx: numbers[3 * i],
      yPx: numbers[3 * i + 1],
      sigmaPx: numbers[3 * i + 2],
      ...(sizes?.[2 * i] ? { diameterKm: sizes[2 * i], sigmaDiameterKm: sizes[2 * i + 1] } : null),
    }));
}

/** What a picture gave, as it waits for the others: its copies for showing on the shelf, and its craters packed. */
export function shelved(outcome: Outcome, shelf: Shelf): Outcome<Content> {
  if (!("measured" in outcome)) return outcome;
  const { views, overlayJpeg, craters, ...rest } = outcome.measured;
  const keep = ({ grid, jpeg }: View): View<Content> => ({ grid, jpeg: shelf.keep(jpeg) });
  const unpack = packed(craters);
  const measured = {
    ...rest,
    views: { moon: keep(views.moon), drawing: keep(views.drawing), frame: keep(views.frame) },
    overlayJpeg: shelf.keep(overlayJpeg),
    get craters(): MeasuredPoint[] {
      return unpack();
    },
  };
  return { measured };
}
