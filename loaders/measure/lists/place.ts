import type { Crater } from "../../campaign/types.js";
import { MOON_RADIUS_KM } from "../../maths/units.js";
import { inputError, InputError, type Problem } from "../../problems.js";
import { gridHeightKm, rimHeightKm } from "../../reference/elevation-grid.js";
import { gridOfTerrain, shippedTerrain, type Terrain } from "../../reference/terrain.js";
import type { Entry } from "../campaign/entries.js";
import { cratersOnTerrain } from "../gazetteer.js";
import type { Match } from "../sources/source.js";
import { type Feature, labelOf, restOfGazetteer, type Selection, told } from "./selection.js";

const MOST_NAMED = 20;

/**
 * The selection's features at the radius of the point that is measured: `terrain` under the place, or the shipped
 * terrain's mean round the rim. Those that cannot be measured are left out. Throws InputError if that leaves none.
 */
export function placeFeatures(
  { own, gazetteer }: Selection,
  match: Match,
  terrain: Terrain | undefined,
  problems: Problem[],
): Crater[] {
  const heightKm = ({ lonDeg, latDeg, diameterKm }: Feature): number => {
    if (match === "rims") return diameterKm ? rimHeightKm(shippedTerrain(), lonDeg, latDeg, diameterKm) : NaN;
    return gridHeightKm(terrain ? gridOfTerrain(terrain) : shippedTerrain(), lonDeg, latDeg);
  };
  const placed = ({ sigmaKm, ...feature }: Feature): Crater => ({
    ...feature,
    radiusKm: Number((MOON_RADIUS_KM + heightKm(feature)).toFixed(3)),
    ...(sigmaKm !== undefined && { sigmaKm: sigmaKm === "free" ? Infinity : sigmaKm }),
  });
  const mine = own.map(placed);
  const lacksRim = ({ diameterKm, lonDeg, latDeg }: Crater): boolean =>
    match === "rims" && !diameterKm && !Number.isNaN(gridHeightKm(shippedTerrain(4), lonDeg, latDeg));
  const rimless = mine.filter(lacksRim);
  const farSide = mine.filter((feature) => !feature.radiusKm && !lacksRim(feature));
  const said = [
    ...told(
      "warning",
      rimless.map(labelOf),
      "these have no diameter, so they cannot be measured by a rim; --match terrain measures them",
      undefined,
      MOST_NAMED,
    ),
    ...told(
      "warning",
      farSide.map(labelOf),
      "these lie on the far side, so they are not measured; longitudes count east",
      undefined,
      MOST_NAMED,
    ),
  ];
  const rest = gazetteer ? restOfGazetteer(own, cratersOnTerrain(match)) : [];
  const craters = [
    ...mine.filter(({ radiusKm }) => radiusKm),
    ...(terrain && match === "terrain" ? rest.map(placed) : rest),
  ];
  if (craters.length === 0)
    throw new InputError([...said, ...inputError("crater-list", "no listed feature can be measured.").problems]);
  problems.push(...said);
  return craters;
}

/** A starless picture's six constants take three craters, and with under ten times that they take up much of each. */
const [LEAST_FOR_FRAME, AMPLE_FOR_FRAME] = [3, 30];

/** Of a short list: on a starless picture nothing else gives scale and orientation. */
export function tooFewForFrames(
  { gazetteer }: Selection,
  pictures: readonly Pick<Entry, "source" | "measured">[],
): Problem[] {
  const having = (least: number, fewerThan: number): string[] =>
    pictures
      .filter(
        ({ measured: { stars, craters } }) =>
          !gazetteer && stars.length === 0 && craters.length >= least && craters.length < fewerThan,
      )
      .map(({ source }) => source.name);
  const advice = "Add --craters gazetteer to measure the gazetteer's craters with yours. This holds for";
  return [
    ...told(
      "warning",
      having(0, LEAST_FOR_FRAME),
      `a starless picture needs ${LEAST_FOR_FRAME} features for its scale and orientation, and with fewer it cannot be reduced. ${advice}`,
    ),
    ...told(
      "warning",
      having(LEAST_FOR_FRAME, AMPLE_FOR_FRAME),
      `with under ${AMPLE_FOR_FRAME} features, a starless picture's scale and orientation rest on the very places that are to be measured. ${advice}`,
    ),
  ];
}

/** Names the user's features that could have been measured, and were not. */
export function unmeasured(
  { own }: Selection,
  match: Match,
  tried: readonly Crater[],
  measured: readonly Crater[],
): Problem[] {
  const [triedIds, measuredIds] = [tried, measured].map((craters) => new Set(craters.map(({ id }) => id)));
  const missed = own.filter(({ id }) => triedIds.has(id) && !measuredIds.has(id)).map(labelOf);
  const causes =
    match === "rims"
      ? "unlit, out of view, not a clear bowl, or listed over 3 km from its place or with a wrong diameter"
      : "unlit, out of view, or too indistinct";
  const words = `of your ${own.length} listed, ${missed.length} could be measured on no picture (${causes})`;
  return told("warning", missed, words, undefined, MOST_NAMED);
}
