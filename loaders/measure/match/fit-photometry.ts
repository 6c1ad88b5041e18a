import { mean } from "../../maths/averages.js";
import type { Vec2 } from "../../sky/tangent-plane.js";
import { localContrast } from "../image/contrast.js";
import { boxAround, onGrid } from "../image/image.js";
import { compare, type Comparison, type Photometry, DEFAULT_PHOTOMETRY } from "./comparison.js";
import { tileOf, type Superposition } from "./superpose.js";

const TILES = 24;
const HALF_TILE_PX = 34;
const CHOICES = {
  psfSigmaPx: [0, 0.5, 0.8, 1.2, 1.7, 2.4, 3.3, 4.5],
  albedoPower: [0.5, 1, 1.5, 2.2, 3.2],
  gamma: [0.45, 0.7, 1, 1.4],
} as const;

function correlationOf({ seen, drawn, weights }: Comparison): number {
  let [product, seenSquares, drawnSquares] = [0, 1e-20, 1e-20];
  for (let at = 0; at < weights.values.length; at++) {
    const weight = weights.values[at];
    product += weight * seen.values[at] * drawn.values[at];
    seenSquares += weight * seen.values[at] * seen.values[at];
    drawnSquares += weight * drawn.values[at] * drawn.values[at];
  }
  return product / Math.sqrt(seenSquares * drawnSquares);
}

/** Walks along a list from `start` for as long as the merit grows. */
function climb(choices: readonly number[], start: number, meritOf: (choice: number) => number): number {
  let at = choices.indexOf(start);
  let merit = meritOf(start);
  for (const step of [1, -1]) {
    const from = at;
    for (let next = at + step; next >= 0 && next < choices.length; next += step) {
      const trial = meritOf(choices[next]);
      if (!(trial > merit)) break;
      [at, merit] = [next, trial];
    }
    if (at !== from) break;
  }
  return choices[at];
}

/** The photometry that suits a photograph, judged on small tiles about some of the `pixels` that are known to match. */
export function fitPhotometry(both: Superposition, pixels: readonly Vec2[]): Photometry {
  const { photo } = both;
  const tiles = Array.from({ length: TILES }, (_, k) => {
    const centre = onGrid(photo, pixels[Math.floor(((k + 0.5) / TILES) * pixels.length)]);
    return tileOf(both, boxAround(photo, centre, HALF_TILE_PX));
  });
  const seen = tiles.map((tile) => localContrast(tile.photo, tile.weights, DEFAULT_PHOTOMETRY));
  const photometry = { ...DEFAULT_PHOTOMETRY };
  for (const key of ["psfSigmaPx", "albedoPower", "gamma"] as const) {
    photometry[key] = climb(CHOICES[key], photometry[key], (choice) =>
      mean(tiles.map((tile, k) => correlationOf(compare(tile, { ...photometry, [key]: choice }, { seen: seen[k] })))),
    );
  }
  // Finer detail than the blur lets through is only noise, and the finest that it does let through fixes places best.
  const finePx = Math.min(1.6, Math.max(0.55, 0.15 + 0.48 * photometry.psfSigmaPx));
  return { ...photometry, finePx, widePx: 1 + 2.7 * finePx };
}
