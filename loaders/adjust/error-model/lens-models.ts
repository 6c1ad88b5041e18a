import { indicesBy } from "../../maths/averages.js";
import { chooseModels, type LensEvidence } from "../../plates/lens-choice.js";
import type { LensModel } from "../../plates/lens.js";
import type { Measurements } from "../measurements.js";

export const distorts = ({ frames }: Measurements, frame: number): boolean =>
  (frames[frame].circumstances.instrument.distortion ?? "none") !== "none";

/** Under `auto` the craters may call for more than the stars did, never for less. */
export function lensModels(
  measurements: Measurements,
  evidenceOf: (frame: number) => LensEvidence | undefined,
): LensModel[] {
  const models = measurements.frames.map(({ circumstances: { instrument }, optics }) =>
    instrument.distortion === "auto" ? optics.model : (instrument.distortion ?? "none"),
  );
  const open = indicesBy(measurements.frames, ({ circumstances: { instrument } }, frame) =>
    instrument.distortion === "auto" && models[frame] !== "cubic" ? instrument : undefined,
  );
  for (const frames of open.values()) {
    const known = frames.map((frame) => ({ frame, evidence: evidenceOf(frame) })).filter(({ evidence }) => evidence);
    const byStars = frames.some((frame) => models[frame] === "radial");
    const chosen = chooseModels(
      known.map(({ evidence }) => evidence as LensEvidence),
      1,
      byStars,
    );
    for (const frame of frames) models[frame] = byStars || chosen.includes("radial") ? "radial" : "none";
    known.forEach(({ frame }, i) => (models[frame] = chosen[i]));
  }
  return models;
}
