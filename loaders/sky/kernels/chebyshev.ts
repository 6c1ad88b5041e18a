import type { Instant } from "../../time/instant.js";
import { secondsAtMidnight } from "./coverage.js";
import { damagedKernel, type KernelFile, kernelError, type Segment } from "./daf.js";

/** Writes three values, then their rates per second, into `out`. */
export type Series = (tdb: Instant<"TDB">, out: Float64Array) => void;

export interface SeriesOptions {
  /** Such as `the Moon`, for messages. */
  subject: string;
  /** Whether a step of this size between neighbouring records is small enough to be the fit's own. */
  joins(step: number): boolean;
}

/** Type 3 adds series for the rates. We differentiate the first three instead, so that the join check covers all we use. */
const COMPONENTS_OF_TYPE: Record<number, number> = { 2: 3, 3: 6 };
const MAX_TERMS = 100;
/** Slack for rounding in the dates that a kernel states. */
const DATE_SLACK_S = 1e-3;
/** Far beyond any distance in kilometres, and far short of overflow. */
const MAX_COEFFICIENT = 1e15;

interface Layout {
  firstS: number;
  recordS: number;
  recordWords: number;
  records: number;
  terms: number;
}

function readLayout(file: KernelFile, segment: Segment, subject: string): Layout {
  const components = COMPONENTS_OF_TYPE[segment.type];
  if (!components) {
    const supported = "only types 2 and 3 (Chebyshev polynomials, as in JPL's DE kernels) are supported";
    throw kernelError(file, `the segment for ${subject} is of type ${segment.type}; ${supported}.`);
  }
  const [firstS, recordS, recordWords, records] = [4, 3, 2, 1].map((back) =>
    segment.wordCount > 4 ? segment.word(segment.wordCount - back) : NaN,
  );
  const terms = (recordWords - 2) / components;
  const fits = Number.isInteger(terms) && Number.isInteger(records) && records * recordWords + 4 === segment.wordCount;
  const spans = firstS <= segment.startS + DATE_SLACK_S && firstS + records * recordS >= segment.endS - DATE_SLACK_S;
  if (!(fits && spans && terms >= 1 && terms <= MAX_TERMS && recordS > 0 && Number.isFinite(firstS + recordS))) {
    throw damagedKernel(file, `the records for ${subject} do not fit their segment`);
  }
  return { firstS, recordS, recordWords, records, terms };
}

/** Evaluates a segment of type 2 or 3. Each record is decoded and checked when it is first used. */
export function chebyshevSeries(file: KernelFile, segment: Segment, { subject, joins }: SeriesOptions): Series {
  const { firstS, recordS, recordWords, records, terms } = readLayout(file, segment, subject);
  const decoded = new Map<number, Float64Array>();

  /** A component at the start (−1) or end (+1) of a record, where the polynomial of degree k is (±1)ᵏ. */
  function atEdge(index: number, component: number, edge: number): number {
    const first = index * recordWords + 2 + component * terms;
    let sum = 0;
    for (let k = terms - 1; k >= 0; k--) sum = sum * edge + segment.word(first + k);
    return sum;
  }

  /** Middle, half-length, then coefficients. A kernel has no checksum, but a damaged record no longer meets its neighbours. */
  function decode(index: number): Float64Array {
    const record = new Float64Array(2 + 3 * terms);
    for (let word = 0; word < record.length; word++) record[word] = segment.word(index * recordWords + word);
    let sound =
      Math.abs(record[0] - (firstS + (index + 0.5) * recordS)) <= DATE_SLACK_S &&
      Math.abs(record[1] - recordS / 2) <= DATE_SLACK_S &&
      record[1] > 0 &&
      record.every((value) => Math.abs(value) < MAX_COEFFICIENT);
    for (const edge of [-1, 1]) {
      if (index + edge < 0 || index + edge >= records) continue;
      for (let component = 0; component < 3; component++) {
        sound &&= joins(atEdge(index, component, edge) - atEdge(index + edge, component, -edge));
      }
    }
    if (!sound) throw damagedKernel(file, `record ${index + 1} for ${subject} does not join its neighbours`);
    decoded.set(index, record);
    return record;
  }

  return (tdb, out) => {
    const midnightS = secondsAtMidnight(tdb.mjd);
    const index = Math.max(0, Math.min(records - 1, Math.floor((midnightS - firstS + tdb.seconds) / recordS)));
    const record = decoded.get(index) ?? decode(index);
    // The large numbers cancel exactly before the seconds are added.
    const x = (midnightS - record[0] + tdb.seconds) / record[1];
    for (let component = 0; component < 3; component++) {
      // Clenshaw's recurrence, and its derivative.
      const first = 2 + component * terms;
      let b1 = 0;
      let b2 = 0;
      let d1 = 0;
      let d2 = 0;
      for (let k = terms - 1; k > 0; k--) {
        const d = 2 * b1 + 2 * x * d1 - d2;
        const b = record[first + k] + (2 * x * b1 - b2);
        d2 = d1;
        d1 = d;
        b2 = b1;
        b1 = b;
      }
      out[component] = record[first] + (x * b1 - b2);
      out[component + 3] = (b1 + x * d1 - d2) / record[1];
    }
  };
}
