// Why a point was rejected, and where those stood that have no residual.
import { fragment, sql } from "../database.js";
import { MOON_RADIUS_KM } from "../kit/constants.js";
import { formatNumber } from "../kit/quantities.js";
import type { Rows } from "../kit/rows.js";
import type { Fragment } from "../kit/sql.js";
import { has } from "../kit/workshop.js";

/** The column `reason`, for a table of measurements that the query calls `point`. A rejected exposure lists no points. */
export function reasonFor(kind: "crater" | "limb" | "star" | "mark", exposure: string): Fragment {
  const item =
    kind === "mark"
      ? fragment`r.flash IS NOT DISTINCT FROM point.flash AND (r.kind = 'flash' OR r.kind = 'mark' AND r.id = point.id)`
      : fragment`r.kind = ${kind} AND r.id = point.id`;
  return fragment`if(used, NULL, coalesce(
      (SELECT min(reason) FROM rejections AS r WHERE r.exposure = ${exposure} AND ${item}),
      (SELECT 'the whole exposure was rejected' FROM rejections WHERE exposure = ${exposure} AND kind = 'exposure'))) AS reason`;
}

/**
 * The craters that were rejected on an exposure and are left unsolved. No table holds their measurements, so each is put
 * at its listed place, reckoned from the nearest crater that was used. Undefined where every crater is solved.
 */
export async function unsolvedOn(exposure: string): Promise<Rows | undefined> {
  if (!has("unsolved") || !has("rejections")) return undefined;
  return sql`
    WITH places AS (
        SELECT id, name, status, ${MOON_RADIUS_KM} * sin(radians(approximate_lat_deg)) AS eta,
          ${MOON_RADIUS_KM} * cos(radians(approximate_lat_deg)) * sin(radians(approximate_lon_deg)) AS xi,
          ${MOON_RADIUS_KM} * cos(radians(approximate_lat_deg)) * cos(radians(approximate_lon_deg)) AS zeta
        FROM catalogue WHERE solution = 'joint'),
      lost AS (
        SELECT id, name, xi, eta, zeta, statistic, reason FROM rejections JOIN places USING (id)
        WHERE exposure = ${exposure} AND kind = 'crater' AND status <> 'solved'),
      steps AS (
        SELECT lost.id, lost.name, lost.statistic, reason, standard_x_arcsec, standard_y_arcsec, x_px, y_px,
          dx_dxi * (lost.xi - near.xi) + dx_deta * (lost.eta - near.eta) + dx_dzeta * (lost.zeta - near.zeta) AS dx,
          dy_dxi * (lost.xi - near.xi) + dy_deta * (lost.eta - near.eta) + dy_dzeta * (lost.zeta - near.zeta) AS dy
        FROM residuals JOIN places AS near USING (id) CROSS JOIN lost
        WHERE exposure = ${exposure} AND solution = 'joint' AND used
        QUALIFY row_number() OVER (PARTITION BY lost.id ORDER BY dx * dx + dy * dy, near.id) = 1),
      plate AS (
        SELECT coalesce(lunar_a, plate_a) AS a, coalesce(lunar_b, plate_b) AS b, coalesce(lunar_d, plate_d) AS d,
          coalesce(lunar_e, plate_e) AS e, 3600 * degrees(a * e - b * d) * pixel_mm AS determinant
        FROM exposures WHERE exposure = ${exposure})
    SELECT id, coalesce(name, id) AS name, false AS used,
      standard_x_arcsec + dx AS standard_x_arcsec, standard_y_arcsec + dy AS standard_y_arcsec,
      x_px + (e * dx - b * dy) / determinant AS x_px, y_px + (a * dy - d * dx) / determinant AS y_px, statistic, reason
    FROM steps CROSS JOIN plate ORDER BY id`;
}

/** For a caption: "4,743 craters used and 8 rejected", which is how the tables count them too. */
export function tally(craters: readonly { used: boolean }[], unsolved: readonly object[] = []): string {
  const used = craters.filter((crater) => crater.used).length;
  const rejected = craters.length - used + unsolved.length;
  const [count, places] = [
    formatNumber(unsolved.length, 0),
    unsolved.length > 1 ? "are at their listed places" : "is at its listed place",
  ];
  const lost = unsolved.length
    ? `. Of the rejected, ${count} could not be solved and ${places}, without a residual`
    : "";
  return `${used ? formatNumber(used, 0) : "none"} used and ${rejected ? formatNumber(rejected, 0) : "none"} rejected${lost}`;
}
