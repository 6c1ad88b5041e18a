import type { Vec2 } from "../../sky/tangent-plane.js";
import { onGrid } from "../image/image.js";
import type { Candidate } from "./candidates.js";
import { type Cutout, cutoutOf, type RimPicture } from "./cutout.js";
import { fitRim, type RimFit } from "./fit.js";
import { ellipseOf } from "./template.js";

/** How far from its listed place a crater is looked for: this much, and a share of its diameter. */
const REACH_KM = 3.2;
const REACH_SHARE = 0.04;
/** A wider crater is binned, which saves time and costs no accuracy. So is a picture whose blur spans several pixels. */
const MOST_RADIUS_PX = 9;
/** Room for the crater to prove wider than listed, and for the filters' edges in binned pixels. */
const GROWTH = 1.25;
const EDGE_PX = 5;

export function fitCandidate(picture: RimPicture, candidate: Candidate): { cutout: Cutout; fit: RimFit } | null {
  const { diameterKm, pixel, view, kmPerPx } = candidate;
  const bin = Math.max(Math.ceil(diameterKm / 2 / kmPerPx / MOST_RADIUS_PX), Math.floor(picture.smoothingPx / 1.2));
  const reachPx = (REACH_KM + REACH_SHARE * diameterKm) / kmPerPx;
  const [xx, , yy] = ellipseOf(view, diameterKm / 2, Math.hypot(picture.psfSigmaPx, picture.smoothingPx, bin));
  const halfOf = (square: number): number => GROWTH * Math.sqrt(square) + reachPx + EDGE_PX * bin;
  const cutout = cutoutOf(picture, pixel, [halfOf(xx), halfOf(yy)], bin);
  if (!cutout) return null;
  const [east, north, up] = view.pxPerKm.map(([x, y]): Vec2 => [x / bin, y / bin]);
  const fit = fitRim(cutout, {
    view: { ...view, pxPerKm: [east, north, up] },
    pixel: onGrid(cutout, pixel),
    reachPx: reachPx / bin,
    diameterKm,
  });
  return fit && { cutout, fit };
}
