import type { Site } from "../campaign/types.js";
import type { RowOf } from "../schema/declare.js";
import type { PLAN } from "../schema/planning.js";
import type { Instant } from "../time/instant.js";
import type { Limits } from "./limits.js";
import type { Observatory } from "./observable.js";
import { type Candidate, Outlook, type Prospect } from "./outlook.js";
import type { Period } from "./period.js";
import type { Programme } from "./programme.js";

export interface PlanRequest {
  period: Period;
  limits: Limits;
  count: number;
  perNight: number;
  /** From where; the observatory's own site if absent. */
  sites?: readonly Site[];
}

export interface Plan {
  /** The expected median height error before any of the plan is taken. */
  medianSigmaHeightKm: number;
  moments: Instant<"UTC">[];
  rows: RowOf<typeof PLAN>[];
  /** The UTC dates on which moments were passed over because the Moon is eclipsed. */
  eclipses: string[];
}

const STEP_S = 1800;
/** Years of nights are tried at every fourth step of a plan, since a build must not wait for them. */
const NIGHT_STEP_S = 4 * STEP_S;

/** Picks moments one by one, each time the one that most lowers the expected height errors. */
export function planExposures(
  observatory: Observatory,
  programme: Programme,
  { period, limits, count, perNight, sites = [observatory.site] }: PlanRequest,
  onProgress?: (stage: string, done: number, total: number) => void,
): Plan {
  if (programme.craters.length === 0) return { medianSigmaHeightKm: Infinity, moments: [], rows: [], eclipses: [] };
  const outlook = new Outlook(observatory, programme, sites);
  let candidates = outlook.candidates(period, limits, STEP_S);
  const plan: Plan = {
    medianSigmaHeightKm: outlook.medianSigmaHeightKm(),
    moments: [],
    rows: [],
    eclipses: [...outlook.eclipses].sort(),
  };
  const nights: string[] = [];
  while (plan.rows.length < count && candidates.length > 0) {
    onProgress?.("Ranking moments", plan.rows.length, count);
    const best = outlook.best(candidates);
    nights.push(best.night);
    const full = nights.filter((night) => night === best.night).length >= perNight;
    candidates = candidates.filter((other) => other !== best && !(full && other.night === best.night));
    plan.moments.push(best.utc);
    plan.rows.push({ rank: plan.rows.length + 1, ...outlook.prospectOf(best, { taken: true }) });
  }
  return plan;
}

/** The best moment of each night at each site, every one judged as the only exposure to be added. */
export function rateNights(
  observatory: Observatory,
  programme: Programme,
  { period, limits, sites = [observatory.site] }: Omit<PlanRequest, "count" | "perNight">,
): Prospect[] {
  if (programme.craters.length === 0) return [];
  const outlook = new Outlook(observatory, programme, sites);
  const nights = new Map<string, Candidate[]>();
  for (const candidate of outlook.candidates(period, limits, NIGHT_STEP_S))
    nights.set(candidate.night, [...(nights.get(candidate.night) ?? []), candidate]);
  const prospects = Array.from(nights.values(), (night) => outlook.prospectOf(outlook.best(night), { taken: false }));
  return prospects.sort((a, b) => a.tt_mjd - b.tt_mjd);
}
