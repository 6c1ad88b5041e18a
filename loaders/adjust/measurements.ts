import type { Crater } from "../campaign/types.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import { meanScale } from "../plates/affine.js";
import type { Frame } from "../plates/frame.js";
import { isPerfect, undistortedStandard } from "../plates/lens.js";
import type { Policy } from "../plates/policy.js";

/** The measurements of group g are `members[start[g]]` up to `members[start[g + 1]]`. */
export interface Grouping {
  start: Int32Array;
  members: Int32Array;
  /** Each measurement's group. */
  groupOf: Int32Array;
}

/** Every crater measurement, in columns, frame after frame. */
export interface Measurements {
  count: number;
  frames: readonly Frame[];
  craterCount: number;
  byFrame: Grouping;
  byCrater: Grouping;
  /** Observed standard coordinates, without the distortion that the stars found. */
  xArcsec: Float64Array;
  yArcsec: Float64Array;
  /** Of either coordinate, per square arcsecond. */
  weights: Float64Array;
  /** 1 where campaign.yaml excludes it, and 1 where a test may reject it. */
  excluded: Uint8Array;
  tested: Uint8Array;
}

export const membersOf = ({ start, members }: Grouping, group: number): Int32Array =>
  members.subarray(start[group], start[group + 1]);

function grouped(groupOf: Int32Array, groups: number): Grouping {
  const start = new Int32Array(groups + 1);
  for (let m = 0; m < groupOf.length; m++) start[groupOf[m] + 1]++;
  for (let group = 0; group < groups; group++) start[group + 1] += start[group];
  const [members, next] = [new Int32Array(groupOf.length), start.slice()];
  for (let m = 0; m < groupOf.length; m++) members[next[groupOf[m]]++] = m;
  return { start, members, groupOf };
}

export function gatherMeasurements(frames: readonly Frame[], craters: readonly Crater[], policy: Policy): Measurements {
  const count = frames.reduce((total, frame) => total + frame.plate.craters.xMm.length, 0);
  const [frameOf, craterOf] = [new Int32Array(count), new Int32Array(count)];
  const [xArcsec, yArcsec] = [new Float64Array(count), new Float64Array(count)];
  const weights = new Float64Array(count);
  let first = 0;
  frames.forEach(({ plate, toStandard, optics, craterSigmaArcsec }, frame) => {
    const { craterIndex, xMm, yMm, sigmaMm } = plate.craters;
    const arcsecPerMm = meanScale(toStandard) / RAD_PER_ARCSEC;
    const [a, b, c, d, e, f] = toStandard.map((constant) => constant / RAD_PER_ARCSEC);
    for (let i = 0; i < xMm.length; i++) {
      xArcsec[first + i] = a * xMm[i] + b * yMm[i] + c;
      yArcsec[first + i] = d * xMm[i] + e * yMm[i] + f;
      weights[first + i] = 1 / (sigmaMm?.[i] ? sigmaMm[i] * arcsecPerMm : craterSigmaArcsec) ** 2;
    }
    for (let m = first; !isPerfect(optics.lens) && m < first + xMm.length; m++) {
      const ideal = undistortedStandard(optics, [xArcsec[m] * RAD_PER_ARCSEC, yArcsec[m] * RAD_PER_ARCSEC]);
      [xArcsec[m], yArcsec[m]] = [ideal[0] / RAD_PER_ARCSEC, ideal[1] / RAD_PER_ARCSEC];
    }
    craterOf.set(craterIndex, first);
    frameOf.fill(frame, first, (first += xMm.length));
  });

  const { detect, exclude, keep } = policy.settings;
  const [excluded, tested] = [new Uint8Array(count), new Uint8Array(count).fill(Number(detect))];
  if ([...exclude, ...keep].some(({ kind }) => kind === "crater")) {
    for (let m = 0; m < count; m++) {
      const exposure = frames[frameOf[m]].circumstances.exposure.id;
      const ruling = policy.ruling({ exposure, kind: "crater", id: craters[craterOf[m]].id, flash: null });
      excluded[m] = Number(ruling === "excluded");
      tested[m] = Number(ruling === "tested");
    }
  }
  const [byFrame, byCrater] = [grouped(frameOf, frames.length), grouped(craterOf, craters.length)];
  return { count, frames, craterCount: craters.length, byFrame, byCrater, xArcsec, yArcsec, weights, excluded, tested };
}
