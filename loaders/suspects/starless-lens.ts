import { globalFit } from "../adjust/components.js";
import { radialBlock } from "../adjust/parameters/distortion.js";
import { tryBlock } from "../adjust/trial.js";
import type { Study } from "./study.js";
import { type Hearing, scopesBy, thresholdOf, type Trial } from "./trial.js";

/** Tries radial distortion against the craters, for each instrument that has no stars to try it on. */
export function hearStarlessLenses({ campaign, joint }: Study): Hearing {
  if (!joint) return { trials: [], finding: null };
  const { frames } = joint.linearised.adjustment.measurements;
  const trials = scopesBy(campaign.exposures, "instrument").flatMap((scope): Trial[] => {
    const own = joint.inverse.split.normals.frames.solved.filter((frame) =>
      scope.ids.has(frames[frame].circumstances.exposure.id),
    );
    if (own.length === 0 || own.some((frame) => frames[frame].prior)) return [];
    if ((frames[own[0]].circumstances.instrument.distortion ?? "none") !== "none") return [];
    const found = tryBlock(joint, radialBlock(joint.linearised, own));
    const widening = Math.max(1, globalFit(joint).unitWeightError ?? 1);
    const [estimate, sigma] = found ? [found.estimate[0], widening * Math.sqrt(found.covariance[0])] : [null, null];
    return [{ suspect: "distortion", scope, estimate: estimate && 100 * estimate, sigma: sigma && 100 * sigma }];
  });
  const found = trials.find(
    ({ estimate, sigma }) => estimate && sigma && (estimate / sigma) ** 2 > thresholdOf(trials.length),
  );
  return { trials, finding: found ? { trials: [found], rivals: [], gross: false } : null };
}
