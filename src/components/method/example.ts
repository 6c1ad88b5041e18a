// The exposure and the crater that the page follows through every stage.
import { fragment, sql } from "../database.js";
import { getChoice, keepTogether } from "../kit/choices.js";
import { craterAmong } from "../kit/chooser.js";
import { html } from "../kit/dom.js";
import { allCraters, pageLink } from "../kit/links.js";
import type { Row } from "../kit/rows.js";
import { has } from "../kit/workshop.js";

const MOST_LINKS = 3;

const idOf = (rows: readonly Row[], column: string): string | undefined => rows.at(0)?.[column]?.toString();

/** The crater most often seen of those that an exposure measured. */
async function craterOn(exposure: string): Promise<string | undefined> {
  const rows = await sql`
    SELECT id FROM residuals JOIN catalogue USING (id, solution)
    WHERE exposure = ${exposure} AND solution = 'joint'
    ORDER BY used DESC, n_exposures DESC, coalesce(name, id), id LIMIT 1`;
  return idOf(rows, "id");
}

/** The exposures whose measurement of a crater was used, those with stars first. */
function exposuresOf(crater: string | null): Promise<Row[]> {
  return sql`
    SELECT exposure FROM residuals JOIN exposures USING (exposure)
    WHERE id = ${crater} AND solution = 'joint' AND used ORDER BY tie = 'starless', tt_mjd, exposure`;
}

/**
 * What there is to choose from, and the first pair. An address that gives one of the two is given a partner that suits
 * it. From then on a change of one never changes the other.
 */
export async function examples(): Promise<{ exposures: Row[]; craters: Row[]; exposure?: string; crater?: string }> {
  const label = fragment`exposure || ' (' || left(tt, 10) || if(status = 'used', ')', ', not used)')`;
  const [exposures, craters] = await Promise.all([
    sql`
      SELECT exposure AS value, ${label} AS label,
        if(kind = 'calibration', 'is a calibration, and does not show the Moon', NULL) AS lack
      FROM exposures ORDER BY kind = 'calibration', status <> 'used', tie = 'starless', tt_mjd, exposure`,
    allCraters(),
  ]);
  const [askedExposure, askedCrater] = ["exposure", "crater"].map((name) => getChoice(name) || null);
  let exposure = idOf(exposures, "value");
  if (askedCrater && !askedExposure) {
    const crater = craterAmong(craters, askedCrater, () => undefined);
    exposure = idOf(await exposuresOf(crater?.id ?? null), "exposure") ?? exposure;
  }
  const crater = (askedExposure && !askedCrater && (await craterOn(askedExposure))) || (await craterOn(exposure ?? ""));
  keepTogether({ exposure, crater });
  return { exposures, craters, exposure, crater };
}

/** Says whether the two belong together, and leads on to the pages that show more of each. */
export async function exampleNote(exposure: string, crater: string | null, name: string): Promise<HTMLElement> {
  const others = (await exposuresOf(crater)).map((row) => String(row.exposure));
  const [measurement] = await sql`
    SELECT used FROM residuals WHERE id = ${crater} AND exposure = ${exposure} AND solution = 'joint'`;
  const instead = others
    .slice(0, MOST_LINKS)
    .flatMap((other, index) => [index ? ", " : "", pageLink("method", other, { exposure: other, crater })]);
  const more = others.length > MOST_LINKS ? ` and ${others.length - MOST_LINKS} more` : "";
  const fate = measurement ? "was rejected" : "was not measured";
  const lack = html`<strong>${name} ${fate} on ${exposure}. It was used on ${instead}${more}. </strong>`;
  const photograph = html`<span>, ${pageLink("photographs#one-picture", "its picture", { exposure, crater })}</span>`;
  const entry = html`<span>, or ${pageLink("craters#one-crater", `${name} in the catalogue`, { crater })}</span>`;
  return html`<span>
    ${crater && !measurement?.used ? lack : null} See
    ${pageLink("plates", `the plate of ${exposure}`, { exposure })}${has("pictures") ? photograph : null}${crater ? entry : null}.
  </span>`;
}
