import { longInner } from "../../maths/small.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import type { Cutout } from "./cutout.js";
import { litFacets, usualShape } from "./model.js";
import { type CraterView, detailIn, LAYERS, templateOf, valuesIn, weighted, windowOf } from "./template.js";

/** Where a crater is looked for. Pixels are a cutout's. */
export interface RimSearch {
  view: CraterView;
  pixel: Vec2;
  reachPx: number;
  diameterKm: number;
}

/** To save time: a fit that starts at a lower correlation ends with too wide an error. */
const LEAST_START = 0.6;
/** How bright a wall is tried, against the shading. */
const WALL_AMOUNTS = [0, 0.15, 0.5, 1.5];

/** The whole-pixel place within reach where the usual crater fits best; null if it fits nowhere. */
export function bestStart(cutout: Cutout, { view, pixel, reachPx, diameterKm }: RimSearch, rings: number): Vec2 | null {
  const [x, y, most] = [Math.round(pixel[0]), Math.round(pixel[1]), Math.ceil(reachPx)];
  const window = windowOf(cutout, view, [x, y], diameterKm / 2, most);
  if (!window) return null;
  const facets = litFacets(usualShape(diameterKm), view.lighting, rings);
  const layers = LAYERS.map((layer) =>
    detailIn(window, templateOf(facets, layer, view, diameterKm / 2, window, cutout.blurPx)),
  );
  const [shading, wall] = layers.map((layer) => weighted(layer, window.weights));
  const [ss, sw, ww] = [longInner(shading, layers[0]), longInner(shading, layers[1]), longInner(wall, layers[1])];
  const lengths = WALL_AMOUNTS.map((amount) => Math.sqrt(ss + 2 * amount * sw + amount * amount * ww));
  const [{ inCutout }, { detail, width }] = [window, cutout];
  let best = { score: 0, i: 0, j: 0 };
  for (let j = -most; j <= most; j++) {
    for (let i = -most; i <= most; i++) {
      if (i * i + j * j > reachPx * reachPx) continue;
      let onShading = 0;
      let onWall = 0;
      for (let k = 0, offset = j * width + i; k < inCutout.length; k++) {
        onShading += shading[k] * detail[inCutout[k] + offset];
        onWall += wall[k] * detail[inCutout[k] + offset];
      }
      for (let n = 0; n < lengths.length; n++) {
        const score = (onShading + WALL_AMOUNTS[n] * onWall) / lengths[n];
        if (score > best.score) best = { score, i, j };
      }
    }
  }
  const seen = valuesIn(window, detail, best.j * width + best.i);
  const correlation = best.score / Math.sqrt(longInner(seen, weighted(seen, window.weights)));
  return correlation > LEAST_START ? [x + best.i, y + best.j] : null;
}
