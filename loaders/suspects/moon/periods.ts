import type { Exposure } from "../../campaign/types.js";
import { indices } from "../../maths/averages.js";
import type { Site } from "../../sky/types.js";
import { formatDate, formatInstant, fractionalMjd } from "../../time/instant.js";
import { type Scope, scopeOf, thresholdOf } from "../trial.js";
import { OUTLIER } from "../trimmed-fit.js";
import type { Fit, Model } from "./model.js";
import { within } from "./starts.js";

/** The sightings of a `Timeline` from `first` up to but not including `end`. */
export type Span = readonly [first: number, end: number];

/** With more sightings than this, runs begin and end only between nights. */
const MOST_FOR_ANY_EDGE = 400;
/** A part must fit this much better than the whole before it is blamed in its place. */
const PART = 3;

/** From one local noon to the next, by the date on which it begins. */
const nightOf = ({ clock }: Exposure, { longitudeDeg }: Site): number =>
  Math.floor(fractionalMjd(clock) + longitudeDeg / 360 - 0.5);

/** One site's sightings in order of time, in which its clock may have been wrong for a night or for a run of dates. */
export class Timeline {
  readonly members: number[];
  /** The first member of each night, and lastly their number. */
  private readonly edges: number[];
  private readonly mjds: number[];
  private readonly nights: number[];

  constructor(
    private readonly model: Model,
    private readonly site: Scope,
    private readonly exposures: readonly Exposure[],
  ) {
    const mjdOf = (i: number): number => fractionalMjd(model.sightings[i].circumstances.exposure.clock);
    this.members = within(model, site).sort((a, b) => mjdOf(a) - mjdOf(b));
    this.mjds = this.members.map(mjdOf);
    this.nights = this.members.map((i) => {
      const { exposure, site } = model.sightings[i].circumstances;
      return nightOf(exposure, site);
    });
    this.edges = indices(this.nights.length + 1).filter((n) => this.nights[n] !== this.nights[n - 1]);
  }

  /** One star-tied exposure out of place is a blunder, and the adjustment rejects it. */
  isPart([first, end]: Span): boolean {
    const { members, model } = this;
    if (first < 0 || end > members.length || end <= first || end - first === members.length) return false;
    return end - first > 1 || !model.sightings[members[first]].anchorKm;
  }

  /** The fall in χ² that the best of so many spans must show. */
  threshold([first, end]: Span, sites: number): number {
    const nights = this.edges.length - 1;
    const [from, to] = [first, end].map((edge) => this.edges.indexOf(edge));
    const trials = from < 0 || to < 0 ? this.members.length ** 2 : to - from > 1 ? nights ** 2 / 2 : nights;
    return thresholdOf(sites * trials) + PART;
  }

  scope([first, end]: Span): Scope {
    const { mjds, nights, edges } = this;
    const isWhole = edges.includes(first) && edges.includes(end);
    // Calibrations go with the exposures nearest them in time.
    const [from, to] = [first, end].map((edge) => ((mjds[edge - 1] ?? -Infinity) + (mjds[edge] ?? Infinity)) / 2);
    const ids = new Set(this.members.slice(first, end).map((i) => this.model.sightings[i].circumstances.exposure.id));
    const isOneNight = nights[first] === nights[end - 1];
    const isInside = (mjd: number): boolean =>
      mjd > from && mjd < to && (!isOneNight || Math.abs(mjd - mjds[first]) < 0.6);
    const members = this.exposures.filter(
      ({ id, clock }) => ids.has(id) || (this.site.ids.has(id) && isInside(fractionalMjd(clock))),
    );
    const [begins, ends] = [first, end - 1].map((n) => {
      const { clock } = this.model.sightings[this.members[n]].circumstances.exposure;
      return isWhole ? formatDate(nights[n]) : `${formatInstant(clock, 0).slice(0, 16)} ${clock.scale}`;
    });
    const when =
      isWhole && isOneNight
        ? `on the night of ${begins}`
        : begins === ends
          ? `at ${begins}`
          : `from ${begins} to ${ends}`;
    return scopeOf(members, `${this.site.words} ${when}`.trim());
  }

  /** The nights, and then the runs, whose residuals lean most one way along the Moon's path. A quick guide for exact fits. */
  likeliest({ residuals, widening }: Fit, count: number): { nights: Span[]; runs: Span[] } {
    const [leans, weights] = [[0], [0]];
    this.members.forEach((i, n) => {
      const [x, y] = this.model.rows[i].partials.clock ?? [0, 0];
      const rate = Math.hypot(x, y) || 1;
      const along = (x * residuals[i][0] + y * residuals[i][1]) / rate / widening;
      leans.push(leans[n] + rate * Math.max(-OUTLIER, Math.min(OUTLIER, along)));
      weights.push(weights[n] + rate * rate);
    });
    const [lean, weight] = [leans[leans.length - 1], weights[weights.length - 1]];
    const contrast = (first: number, end: number): number => {
      const share = (weights[end] - weights[first]) / weight;
      return (leans[end] - leans[first] - share * lean) ** 2 / (weight * share * Math.max(0.02, 1 - share));
    };
    const { edges, members } = this;
    const nights = edges
      .slice(1)
      .map((end, n): Span => [edges[n], end])
      .filter((span) => this.isPart(span))
      .sort((a, b) => contrast(...b) - contrast(...a));
    const bounds = members.length > MOST_FOR_ANY_EDGE ? edges : indices(members.length + 1);
    let best: { span: Span; contrast: number } | null = null;
    for (let i = 0; i < bounds.length; i++) {
      for (let j = i + 1; j < bounds.length; j++) {
        const found = contrast(bounds[i], bounds[j]);
        if (found > (best?.contrast ?? -1) && bounds[j] - bounds[i] > 1 && this.isPart([bounds[i], bounds[j]]))
          best = { span: [bounds[i], bounds[j]], contrast: found };
      }
    }
    // The contrast cannot tell the first part from the rest.
    const [first, end] = best?.span ?? [0, 0];
    const runs: Span[] = [
      [first, end],
      first === 0 ? [end, members.length] : end === members.length ? [0, first] : [0, 0],
    ];
    return { nights: nights.slice(0, count), runs: runs.filter((span) => this.isPart(span)) };
  }

  /** The spans that differ from one by a sighting, or by the rest of a night, at either end. */
  neighbours([first, end]: Span): Span[] {
    const moved = (edge: number): number[] => {
      const next = this.edges.findIndex((other) => other > edge);
      const earlier = this.edges.filter((other) => other < edge).pop() ?? 0;
      return [...new Set([edge - 1, edge + 1, earlier, this.edges[next] ?? edge + 1])];
    };
    return [...moved(first).map((edge): Span => [edge, end]), ...moved(end).map((edge): Span => [first, edge])].filter(
      (span) => this.isPart(span),
    );
  }
}
