import type { Paper } from "../campaign/types.js";
import { MOON_RADIUS_KM } from "../maths/units.js";

/** What a reader must know to use the numbers. Every export carries it. */
export interface Provenance {
  title: string;
  simulated: boolean;
  credit: string | null;
  ephemeris: string;
  /** What the catalogue rests on. Output from before release 0.3.0 has none. */
  basis?: string;
  paper?: Paper;
}

export type Fact = string | number | boolean;

/** The conventions of the coordinates, under the names that every format gives them. */
export function conventionsOf({ ephemeris, simulated }: Provenance): Record<string, Fact> {
  return {
    frame: "xi eta zeta: principal axes / lon lat: mean-Earth",
    ephemeris,
    longitude_direction: "east positive",
    reference_radius_km: MOON_RADIUS_KM,
    reference_sphere: "IAU_2015:30100",
    simulated,
  };
}

export const abstractParagraphs = ({ paper }: Provenance): string[] => paper?.abstract?.split(/\s*\n\s*/) ?? [];

export const authorsOf = ({ paper }: Provenance): string => paper?.authors.map(({ name }) => name).join("; ") ?? "";

function paperFacts(provenance: Provenance): Record<string, Fact> {
  const { abstract, year, doi, licence } = provenance.paper ?? {};
  const facts = { authors: authorsOf(provenance), abstract, year: year && String(year), doi, licence };
  return Object.fromEntries(Object.entries(facts).flatMap(([name, value]) => (value ? [[name, value]] : [])));
}

/** The conventions, after the campaign's title, any authors and credit, and what it rests on. */
export function factsOf(provenance: Provenance): Record<string, Fact> {
  const { title, credit, basis } = provenance;
  return {
    title,
    ...paperFacts(provenance),
    ...(credit === null ? {} : { credit }),
    ...(basis && { basis }),
    ...conventionsOf(provenance),
  };
}
