import { sum } from "../../maths/averages.js";
import { type Instant, secondsBetween, shifted } from "../../time/instant.js";
import type { GeometryAt } from "../geometry.js";
import type { LibrationFit } from "./libration-fit.js";
import { HOUR_S, geometriesIn, type Span } from "./span.js";

export interface FoundTime {
  utc: Instant<"UTC">;
  sigmaS: number;
}

/** Times, as seconds after the span's origin, and their chances. */
export interface Chances {
  origin: Instant<"UTC">;
  times: { afterS: number; chance: number }[];
  /** At the likeliest. */
  cost: number;
}

/** The terrain and the albedo map are themselves placed no better than the libration of this long. */
const MAP_SIGMA_S = 600;
const COARSE_STEP_S = 1800;
const FINE_STEP_S = 300;

/** How likely the picture makes each time of a span. Null if the Moon was never up. */
export function chancesIn(fit: LibrationFit, geometryAt: GeometryAt, span: Span): Chances | null {
  const costed = (within: Span, stepS: number): { afterS: number; cost: number }[] =>
    geometriesIn(geometryAt, within, stepS).map((geometry) => ({
      afterS: secondsBetween(geometry.utc, span.origin),
      cost: fit.costOf(geometry),
    }));
  const coarse = costed(span, COARSE_STEP_S);
  const least = Math.min(...coarse.map(({ cost }) => cost));
  const fine = coarse
    .filter(({ cost }) => cost < least + 10)
    .flatMap(({ afterS }) => {
      const fromS = afterS - COARSE_STEP_S / 2;
      return costed({ ...span, fromS, toS: fromS + COARSE_STEP_S - 1 }, FINE_STEP_S);
    });
  if (fine.length === 0) return null;
  const cost = Math.min(...fine.map((each) => each.cost));
  const total = sum(fine.map((each) => Math.exp(cost - each.cost)));
  const times = fine.map((each) => ({ afterS: each.afterS, chance: Math.exp(cost - each.cost) / total }));
  return { origin: span.origin, times, cost };
}

const likeliestOf = <T extends { chance: number }>(all: readonly T[]): T =>
  all.reduce((best, each) => (each.chance > best.chance ? each : best));

const spreadS = (times: Chances["times"], aboutS: number): number =>
  Math.sqrt(
    sum(times.map(({ afterS, chance }) => chance * (afterS - aboutS) ** 2)) / sum(times.map(({ chance }) => chance)),
  );

/** The likeliest time, to the minute. Its error covers every rival. */
export function likeliestTime({ origin, times }: Chances): FoundTime {
  const peakS = likeliestOf(times).afterS;
  const near = times.filter(({ afterS }) => Math.abs(afterS - peakS) < 2 * HOUR_S);
  const meanS = sum(near.map(({ afterS, chance }) => afterS * chance)) / sum(near.map(({ chance }) => chance));
  const roundS = 60 * Math.round((origin.seconds + meanS) / 60) - origin.seconds;
  return { utc: shifted(origin, roundS, "UTC"), sigmaS: Math.hypot(spreadS(times, roundS), MAP_SIGMA_S) };
}

/** A clock that knows no zone was set by hand. */
const HAND_SET_SIGMA_S = 180;
const ODD_ZONES_H = [-9.5, -3.5, -2.5, 3.5, 4.5, 5.5, 5.75, 6.5, 9.5, 10.5, 12.75];

/** A camera is mostly set to the site's zone, in summer or winter time; else to UTC, or to its owner's zone at home. */
function zonePrior(zoneH: number, longitudeDeg: number): number {
  const aheadH = ((zoneH - longitudeDeg / 15 + 36) % 24) - 12;
  const local = Math.exp(-0.5 * ((aheadH - 0.6) / 1.1) ** 2);
  return Number.isInteger(zoneH) ? local + (zoneH === 0 ? 0.3 : 0.02) : 0.2 * local;
}

/** For a clock's reading, which is the origin of `chances`: its likeliest zone, or null if no zone suits the picture. */
export function likeliestZone(chances: Chances, longitudeDeg: number): (FoundTime & { zoneS: number }) | null {
  const blurS = Math.hypot(MAP_SIGMA_S, HAND_SET_SIGMA_S);
  const zones = [...Array.from({ length: 27 }, (_, k) => k - 12), ...ODD_ZONES_H].map((zoneH) => {
    const afterS = -zoneH * HOUR_S;
    const fit = sum(chances.times.map((time) => time.chance * Math.exp(-0.5 * ((time.afterS - afterS) / blurS) ** 2)));
    return { afterS, fit, chance: fit * zonePrior(zoneH, longitudeDeg) };
  });
  const { afterS, fit } = likeliestOf(zones);
  if (!(fit > 0.01)) return null;
  const sigmaS = Math.hypot(spreadS(zones, afterS), HAND_SET_SIGMA_S);
  return { utc: shifted(chances.origin, afterS, "UTC"), sigmaS, zoneS: -afterS };
}
