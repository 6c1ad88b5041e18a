import { sum } from "../maths/averages.js";
import type { ReducedExposure } from "../plates/plates.js";
import { EXCLUDED } from "../plates/policy.js";
import { isTooLow } from "./moon/tied-frames.js";
import { CENTRE, type FieldEstimate, fieldRadiusMm, fieldStarsOf, fitField, OF_FIELD, WIDEST } from "./star-field.js";
import type { Study } from "./study.js";
import { type Hearing, type Scope, scopeOf, scopesBy, thresholdOf, type Trial, TRUST } from "./trial.js";

/** More measurements than these would only show mistakes too small to matter. */
const ENOUGH_STARS = 1000;

/** The star plates of a scope that can be tried. */
function starPlatesOf({ plates }: Study, { ids }: Scope): ReducedExposure[] {
  return plates.exposures.filter(
    ({ circumstances, stars, fault }) =>
      ids.has(circumstances.exposure.id) && stars.star && fault !== EXCLUDED && !isTooLow(circumstances, stars),
  );
}

/** A trial, with the fall in χ² that it gives; zero where one star alone makes it. */
interface Weighed {
  trial: Trial;
  strength: number;
}

function weighed(column: number, scope: Scope, found: FieldEstimate | undefined): Weighed {
  const suspect = OF_FIELD[column];
  if (!found || found.sigma > 0.1 * WIDEST[column])
    return { trial: { suspect, scope, estimate: null, sigma: null }, strength: 0 };
  const { estimate, sigma, shorn } = found;
  const freedom = found.freedom + TRUST;
  const strength = Math.abs(shorn) > 2 * sigma ? freedom * Math.log1p((estimate / sigma) ** 2 / freedom) : 0;
  return { trial: { suspect, scope, estimate, sigma }, strength };
}

function weightedMean(estimates: readonly FieldEstimate[]): FieldEstimate | undefined {
  if (estimates.length === 0) return undefined;
  const total = sum(estimates.map(({ sigma }) => sigma ** -2));
  const meanOf = (key: "estimate" | "shorn"): number => sum(estimates.map((one) => one[key] / one.sigma ** 2)) / total;
  return {
    estimate: meanOf("estimate"),
    shorn: meanOf("shorn"),
    sigma: total ** -0.5,
    freedom: sum(estimates.map(({ freedom }) => freedom)),
  };
}

/** Tries the stars' epoch, and each instrument's optical centre and distortion, against the residuals of the star plates. */
export function hearStars(study: Study): Hearing {
  const { exposures } = study.campaign;
  const fields = scopesBy(exposures, "instrument").flatMap((scope) => {
    const plates = starPlatesOf(study, scope);
    if (plates.length === 0) return [];
    const radiusMm = fieldRadiusMm(plates);
    const step = Math.ceil(sum(plates.map((plate) => plate.stars.sighted.length)) / ENOUGH_STARS);
    const stars = plates.filter((_, i) => i % step === 0).map((plate) => fieldStarsOf(plate, radiusMm));
    return [{ scope, model: plates[0].circumstances.instrument.distortion ?? "none", found: fitField(stars) }];
  });
  if (fields.length === 0) return { trials: [], finding: null };

  const epoch = weighed(0, scopeOf(exposures), weightedMean(fields.flatMap(({ found }) => found?.[0] ?? [])));
  const accounts = [
    [epoch],
    // What the adjustment fits for itself is no mistake.
    ...fields.flatMap(({ scope, model, found }) => [
      model === "none" || model === "radial" ? CENTRE.map((column) => weighed(column, scope, found?.[column])) : [],
      model === "none" ? [weighed(3, scope, found?.[3])] : [],
    ]),
  ].filter((account) => account.length > 0);
  const [best] = accounts
    .map((account) => {
      const threshold = thresholdOf(account[0] === epoch ? 1 : fields.length, account.length);
      return { account, excess: sum(account.map(({ strength }) => strength)) / threshold };
    })
    .sort((a, b) => b.excess - a.excess);
  return {
    trials: accounts.flat().map(({ trial }) => trial),
    finding: best.excess > 1 ? { trials: best.account.map(({ trial }) => trial), rivals: [], gross: false } : null,
  };
}
