import { type Mat3, product } from "../../maths/vector.js";
import type { Instant } from "../../time/instant.js";
import { chebyshevSeries } from "./chebyshev.js";
import { describeSpans, formatKernelDate, kernelSeconds, lastCovering, type Span, spansWhere } from "./coverage.js";
import { type KernelFile, kernelError, readSegments } from "./daf.js";
import { LUNAR_FRAMES, segmentAxes } from "./frames.js";

/** The Moon's orientation from a binary PCK kernel. */
export interface Librations {
  /** The NAIF id of the principal-axis frame. */
  frameId: number;
  spans: readonly Span[];
  /** The Euler angles φ, θ, ψ in radians, then their rates per second, on the axes of the kernel. */
  eulerAngles(tdb: Instant<"TDB">): number[];
  principalFromIcrs(tdb: Instant<"TDB">): Mat3;
}

const SUBJECT = "the Moon's orientation";
/** About 10 m on the surface. */
const MAX_STEP_RAD = 6e-6;

/** A kernel may take whole turns out of an angle between records. */
function joins(stepRad: number): boolean {
  const turns = Math.round(stepRad / (2 * Math.PI));
  return Math.abs(turns) < 1e6 && Math.abs(stepRad - 2 * Math.PI * turns) < MAX_STEP_RAD;
}

/** Rz(ψ) Rx(θ) Rz(φ), multiplied out. */
function eulerRotation(phiRad: number, thetaRad: number, psiRad: number): Mat3 {
  const [cosPhi, sinPhi] = [Math.cos(phiRad), Math.sin(phiRad)];
  const [cosTheta, sinTheta] = [Math.cos(thetaRad), Math.sin(thetaRad)];
  const [cosPsi, sinPsi] = [Math.cos(psiRad), Math.sin(psiRad)];
  return [
    [cosPsi * cosPhi - sinPsi * cosTheta * sinPhi, cosPsi * sinPhi + sinPsi * cosTheta * cosPhi, sinPsi * sinTheta],
    [-sinPsi * cosPhi - cosPsi * cosTheta * sinPhi, cosPsi * cosTheta * cosPhi - sinPsi * sinPhi, cosPsi * sinTheta],
    [sinTheta * sinPhi, -sinTheta * cosPhi, cosTheta],
  ];
}

/** The last frame that we know to be the Moon's, or else the only one. */
function chooseFrame(file: KernelFile, ids: readonly number[]): number {
  const distinct = [...new Set(ids)];
  const id = ids.findLast((each) => LUNAR_FRAMES.has(each)) ?? (distinct.length === 1 ? ids[0] : undefined);
  if (id !== undefined) return id;
  const found = ids.length ? `frames ${distinct.join(", ")}` : "no segments";
  throw kernelError(file, `the kernel holds ${found}; expected the one frame of the Moon's principal axes.`);
}

export function readPck(file: KernelFile): Librations {
  const segments = readSegments(file, "PCK");
  const frameId = chooseFrame(
    file,
    segments.map(({ target }) => target),
  );
  const pieces = segments
    .filter(({ target }) => target === frameId)
    .map((segment) => ({
      ...segment,
      series: chebyshevSeries(file, segment, { subject: SUBJECT, joins }),
      axes: segmentAxes(file, segment, SUBJECT),
    }));
  const spans = spansWhere(pieces, (seconds) => lastCovering(pieces, seconds) !== undefined);
  const angles = new Float64Array(6);

  /** Fills `angles`, and returns the axes they are counted from. */
  function evaluate(tdb: Instant<"TDB">): Mat3 | null {
    const piece = lastCovering(pieces, kernelSeconds(tdb));
    if (!piece) {
      const date = formatKernelDate(kernelSeconds(tdb));
      throw kernelError(file, `${date} is outside the ephemeris, whose librations cover ${describeSpans(spans)}.`);
    }
    piece.series(tdb, angles);
    return piece.axes;
  }

  return {
    frameId,
    spans,
    eulerAngles(tdb) {
      evaluate(tdb);
      return [...angles];
    },
    principalFromIcrs(tdb) {
      const axes = evaluate(tdb);
      const rotation = eulerRotation(angles[0], angles[1], angles[2]);
      return axes ? product(rotation, axes) : rotation;
    },
  };
}
