import { inner } from "../maths/small.js";
import type { RowOf } from "../schema/declare.js";
import type { COMPARISONS } from "../schema/figure.js";
import type { Fit, FitErrors } from "./fit.js";
import { sandwich } from "./square.js";

/** The columns that the figure and comparison tables share. */
export type Estimate = Omit<RowOf<typeof COMPARISONS>, "reference" | "kind">;

/** Something to report: `offset` plus a combination of a fit's unknowns. */
export interface Parameter {
  name: string;
  description: string;
  unit: string;
  of: readonly number[];
  offset?: number;
  /** If left out, whether all its correlations are below 0.9. */
  determined?: boolean;
}

/** The combination that is one unknown times a factor. */
export function only(index: number, size: number, factor = 1): number[] {
  return Array.from({ length: size }, (_, i) => (i === index ? factor : 0));
}

export function estimatesOf(
  parameters: readonly Parameter[],
  fit: Fit,
  errors: FitErrors,
  common: Pick<Estimate, "n_craters" | "rms_km">,
): Estimate[] {
  const combinations = parameters.map(({ of }) => of);
  const total = sandwich(combinations, errors.total);
  const measurement = sandwich(combinations, errors.measurement);
  return parameters.map(({ name, description, unit, of, offset = 0, determined }, i) => {
    const sizes = total[i].map((value, j) => (j === i ? 0 : Math.abs(value) / Math.sqrt(total[i][i] * total[j][j])));
    const largest = Math.max(...sizes);
    return {
      parameter: name,
      description,
      unit,
      value: offset + inner(of, fit.values),
      sigma: Math.sqrt(total[i][i]),
      sigma_measurement: Math.sqrt(Math.max(0, measurement[i][i])),
      max_correlation: Math.min(1, largest),
      correlated_with: largest > 0 ? parameters[sizes.indexOf(largest)].name : null,
      determined: determined ?? largest < 0.9,
      ...common,
    };
  });
}
