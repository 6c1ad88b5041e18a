import type { Settings } from "../campaign/types.js";
import { sum } from "../maths/averages.js";
import { blockOf, inner, quadratic } from "../maths/small.js";
import type { Plates } from "../plates/plates.js";
import type { Verdict } from "../plates/snooping.js";
import { weightedResidual } from "./frame-tests.js";
import type { JointSolution } from "./joint.js";
import type { Control } from "./parameters/control.js";

/** One source's share of the weighted squares and of the degrees of freedom; their ratio is its variance over the declared one. */
export interface Component {
  source: string;
  unit: string;
  declared: number;
  squares: number;
  redundancy: number;
}

type Share = Pick<Component, "squares" | "redundancy">;

function pointShare(points: readonly Verdict[]): Share {
  const used = points.filter((point) => point.used);
  return {
    squares: sum(used.map((point) => point.statistic ** 2 * point.redundancy)),
    redundancy: 2 * sum(used.map((point) => point.redundancy)),
  };
}

/** Förstner's estimate for one part of the frames' priors. */
function moonShare(joint: JointSolution, part: "moonRa" | "moonDec"): Share {
  const share = { squares: 0, redundancy: 0 };
  joint.linearised.adjustment.constraints.forEach((constraint, frame) => {
    if (!constraint || !joint.structure.frameSolved[frame]) return;
    const { weighted, covariance } = weightedResidual(joint, frame, constraint);
    share.squares += quadratic(constraint.parts[part], weighted);
    share.redundancy += inner(constraint.parts[part], covariance);
  });
  return share;
}

function craterShare({ structure, residuals, squares }: JointSolution): Share {
  return { squares: squares.measurements, redundancy: 2 * inner(structure.used, residuals.redundancy) };
}

function controlShare({ structure, marginals, squares }: JointSolution, { weights, held }: Control): Share {
  let redundancy = 0;
  structure.craterSolved.forEach((solved, crater) => {
    if (solved && held[crater])
      redundancy += 3 - inner(blockOf(weights, crater, 9), blockOf(marginals.ownCraters, crater, 9));
  });
  return { squares: squares.control, redundancy };
}

const declaredAs = (px: number | undefined, mm: number): Pick<Component, "unit" | "declared"> =>
  px === undefined ? { unit: "mm", declared: mm } : { unit: "px", declared: px };

/** A component for each source of error that the campaign has. */
export function varianceComponents({ sigma }: Settings, plates: Plates, joint: JointSolution): Component[] {
  const exposures = plates.exposures.filter(({ fault }) => !fault);
  const stars = exposures.flatMap(({ stars: { star, lunar } }) => [...(star?.stars ?? []), ...(lunar?.stars ?? [])]);
  const marks = exposures.flatMap(({ tie }) => tie?.marks ?? []);
  const { control } = joint.linearised.adjustment;
  const components: (Component | false | null)[] = [
    stars.length > 0 && { source: "stars", ...declaredAs(sigma.starPx, sigma.starMm), ...pointShare(stars) },
    marks.length > 0 && { source: "marks", ...declaredAs(sigma.markPx, sigma.markMm), ...pointShare(marks) },
    { source: "craters", ...declaredAs(sigma.craterPx, sigma.craterMm), ...craterShare(joint) },
    stars.length > 0 && {
      source: "moon_ra",
      unit: "arcsec",
      declared: sigma.moonRaArcsec,
      ...moonShare(joint, "moonRa"),
    },
    stars.length > 0 && {
      source: "moon_dec",
      unit: "arcsec",
      declared: sigma.moonDecArcsec,
      ...moonShare(joint, "moonDec"),
    },
    control && {
      source: "control",
      unit: "km",
      declared: control.declared.sigmaHeightKm,
      ...controlShare(joint, control),
    },
  ];
  return components.filter((component) => !!component);
}

/** The joint solution's χ² and its degrees of freedom: observations and priors less unknowns. */
export function globalFit({ linearised, structure, squares }: JointSolution): {
  chiSquare: number;
  freedom: number;
  unitWeightError: number | null;
} {
  const { constraints, control, shared } = linearised.adjustment;
  const total = (flags: Uint8Array): number => inner(flags, flags);
  const starless = constraints.filter((constraint, frame) => !constraint && structure.frameSolved[frame]).length;
  const free = sum(shared.blocks.map((block) => (block.free ? block.size : 0)));
  const unheld = total(structure.craterSolved) - (control ? inner(structure.craterSolved, control.held) : 0);
  const freedom = 2 * total(structure.used) - 6 * starless - free - 3 * unheld;
  const chiSquare = squares.measurements + squares.control + squares.plates + squares.shared;
  return { chiSquare, freedom, unitWeightError: freedom > 0 ? Math.sqrt(chiSquare / freedom) : null };
}
