import { type Mat3, rotateBack, type Vec3 } from "../../maths/vector.js";
import type { Instant } from "../../time/instant.js";
import type { State } from "../ephemeris.js";
import { chebyshevSeries, type Series } from "./chebyshev.js";
import { describeSpans, formatKernelDate, kernelSeconds, lastCovering, type Span, spansWhere } from "./coverage.js";
import { type KernelFile, kernelError, readSegments } from "./daf.js";
import { segmentAxes } from "./frames.js";

export const NAIF_ID = { sun: 10, earth: 399, moon: 301 };

/** The bodies asked of an SPK kernel. */
export interface Positions {
  /** Such as `DE440`, if the segments' labels say. */
  name: string | null;
  /** When every one of the bodies is known. */
  spans: readonly Span[];
  barycentricState(body: number, tdb: Instant<"TDB">): State;
}

/** One segment: a body as seen from `centre`. */
interface Link extends Span {
  label: string;
  centre: number;
  axes: Mat3 | null;
  series: Series;
}

const BARYCENTRE = 0;
const BODY_NAMES: Record<number, string> = { 3: "Earth-Moon barycentre", 10: "Sun", 301: "Moon", 399: "Earth" };
/** A longer chain of centres is a loop. */
const MAX_LINKS = 8;
/** JPL's records meet to well under a millimetre; this leaves room for kernels that others have refitted. */
const MAX_STEP_KM = 0.01;

function bodyName(id: number): string {
  return id in BODY_NAMES ? `the ${BODY_NAMES[id]} (body ${id})` : `body ${id}`;
}

/** The segments of `bodies` and of the centres they hang from. The rest of the kernel may be of any type. */
function readLinks(file: KernelFile, bodies: readonly number[]): Map<number, Link[]> {
  const segments = readSegments(file, "SPK");
  const links = new Map<number, Link[]>();
  const wanted = new Set(bodies);
  for (const body of wanted) {
    if (body === BARYCENTRE) continue;
    const subject = bodyName(body);
    const own = segments.filter(({ target }) => target === body);
    if (!own.length) {
      throw kernelError(file, `the kernel has no segment for ${subject}; expected a planetary one such as de440s.bsp.`);
    }
    for (const { centre } of own) wanted.add(centre);
    links.set(
      body,
      own.map((segment) => ({
        ...segment,
        series: chebyshevSeries(file, segment, { subject, joins: (stepKm) => Math.abs(stepKm) < MAX_STEP_KM }),
        axes: segmentAxes(file, segment, subject),
      })),
    );
  }
  return links;
}

/** JPL's labels run `DE405`, `DE-405`, `DE-0440LE-0440`, and `XE-0430LE-0430` in an excerpt. */
function nameOf(links: readonly Link[]): string | null {
  const numbers = links.map(({ label }) => /^[DX]E-?0?(\d{3})(?!\d)/i.exec(label)?.[1]);
  return numbers.includes(undefined) ? null : [...new Set(numbers)].map((number) => `DE${number}`).join("+");
}

export function readSpk(file: KernelFile, bodies: readonly number[] = Object.values(NAIF_ID)): Positions {
  const links = readLinks(file, bodies);
  const all = [...links.values()].flat();

  /** The links from a body down to the barycentre; null where one is missing at that time. */
  function chainAt(body: number, seconds: number): Link[] | null {
    const chain: Link[] = [];
    for (let id = body; id !== BARYCENTRE;) {
      const link = lastCovering(links.get(id) ?? [], seconds);
      if (!link || chain.push(link) > MAX_LINKS) return null;
      id = link.centre;
    }
    return chain;
  }

  const spans = spansWhere(all, (seconds) => bodies.every((body) => chainAt(body, seconds)));
  const part = new Float64Array(6);

  function barycentricState(body: number, tdb: Instant<"TDB">): State {
    const chain = chainAt(body, kernelSeconds(tdb));
    if (!chain) {
      const date = formatKernelDate(kernelSeconds(tdb));
      throw kernelError(file, `${date} is outside the ephemeris, which covers ${describeSpans(spans)}.`);
    }
    const positionKm: [number, number, number] = [0, 0, 0];
    const velocityKmS: [number, number, number] = [0, 0, 0];
    for (const { series, axes } of chain) {
      series(tdb, part);
      if (axes) {
        const triple = (at: number): Vec3 => [part[at], part[at + 1], part[at + 2]];
        part.set([...rotateBack(axes, triple(0)), ...rotateBack(axes, triple(3))]);
      }
      for (let axis = 0; axis < 3; axis++) {
        positionKm[axis] += part[axis];
        velocityKmS[axis] += part[axis + 3];
      }
    }
    return { positionKm, velocityKmS };
  }

  return { name: nameOf(all), spans, barycentricState };
}
