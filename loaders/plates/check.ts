import type { Campaign } from "../campaign/types.js";
import type { Problem } from "../problems.js";
import { plateCautions } from "./cautions.js";
import { findMistakes } from "./mistakes.js";
import type { Plates, ReducedExposure } from "./plates.js";
import type { Policy } from "./policy.js";

/** With nothing to reduce, empty tables would only replace good ones. */
function nothingLeft(exposures: readonly ReducedExposure[]): Problem[] {
  const ofMoon = exposures.filter(({ circumstances }) => circumstances.exposure.kind !== "calibration");
  if (ofMoon.length === 0 || ofMoon.some(({ fault }) => !fault)) return [];
  const [
    {
      circumstances: { exposure },
      fault,
    },
  ] = exposures.filter(({ fault }) => fault);
  const message = `every exposure of the Moon is left out. The first fault is on ${exposure.id}: ${fault}`;
  return [{ severity: "error", topic: "left-out", message, source: exposure.source }];
}

/** A mistake of the whole campaign would fail plate after plate, so it is given alone. */
export function plateProblems(campaign: Campaign, { exposures }: Plates, policy: Policy): Problem[] {
  const mistakes = findMistakes(campaign, exposures);
  return mistakes.some(({ severity }) => severity === "error")
    ? mistakes
    : [...mistakes, ...plateCautions(exposures, policy), ...nothingLeft(exposures)];
}
