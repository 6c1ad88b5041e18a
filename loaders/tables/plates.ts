import { RAD_PER_ARCSEC, RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad } from "../maths/vector.js";
import { type Affine, mapped } from "../plates/affine.js";
import type { Plates } from "../plates/plates.js";
import type { FittedPoint } from "../plates/snooping.js";
import type { StarFit } from "../plates/star-plate.js";
import { equatorialOf } from "../sky/tangent-plane.js";
import { SCHEMA, type Tables } from "../schema/index.js";
import { type RowInput, tableOf } from "../schema/table.js";
import { pixelSteps } from "./pixels.js";

function pointColumns({
  item,
  used,
  measuredMm,
  standard,
  residual,
  statistic,
  redundancy,
}: FittedPoint): RowInput<typeof SCHEMA.limb_residuals> {
  return {
    exposure: item.exposure,
    id: item.id ?? "",
    used,
    x_mm: measuredMm[0],
    y_mm: measuredMm[1],
    standard_x_arcsec: standard[0] / RAD_PER_ARCSEC,
    standard_y_arcsec: standard[1] / RAD_PER_ARCSEC,
    residual_x_arcsec: residual[0] / RAD_PER_ARCSEC,
    residual_y_arcsec: residual[1] / RAD_PER_ARCSEC,
    statistic,
    redundancy,
  };
}

type Row = RowInput<typeof SCHEMA.limb_residuals>;

function pixelColumns(
  { measuredMm, residual }: FittedPoint,
  pixelMm: number | null,
  toStandard?: Affine,
): Partial<Row> {
  if (pixelMm === null) return {};
  const [residual_x_px, residual_y_px] = toStandard ? mapped(pixelSteps(toStandard, pixelMm), residual) : [];
  return { x_px: measuredMm[0] / pixelMm, y_px: measuredMm[1] / pixelMm, residual_x_px, residual_y_px };
}

function starRows(
  fit: StarFit | null,
  plate: string,
  pixelMm: number | null,
): RowInput<typeof SCHEMA.star_residuals>[] {
  return (fit?.stars ?? []).map((point) => {
    const { star, apparent, observed } = point.sighted;
    const { raDeg, decDeg } = equatorialOf(apparent);
    return Object.assign(pointColumns(point), pixelColumns(point, pixelMm, fit?.solution.map), {
      plate,
      mag: star.mag,
      list_ra_deg: star.raDeg,
      list_dec_deg: star.decDeg,
      apparent_ra_deg: raDeg,
      apparent_dec_deg: decDeg,
      refraction_arcsec: angleBetweenRad(apparent, observed) / RAD_PER_ARCSEC,
    });
  });
}

type PlateTables = Pick<
  Tables,
  "star_residuals" | "mark_residuals" | "limb_residuals" | "flashes" | "turner_iterations"
>;

/** The workings of each plate's own fits. */
export function plateTables({ exposures }: Plates): PlateTables {
  const solved = exposures.filter(({ stars }) => !stars.fault);
  const iterations = solved.flatMap(({ circumstances, stars }) =>
    (stars.star?.solution.rounds ?? []).map(
      ({ tangentPoint, phiRad, constants: [a, b, c, d, e, f], rmsRad }, round) => ({
        exposure: circumstances.exposure.id,
        iteration: round + 1,
        centre_ra_deg: equatorialOf(tangentPoint).raDeg,
        centre_dec_deg: equatorialOf(tangentPoint).decDeg,
        phi_deg: phiRad / RAD_PER_DEG,
        a,
        b,
        c_arcsec: c / RAD_PER_ARCSEC,
        d,
        e,
        f_arcsec: f / RAD_PER_ARCSEC,
        rms_arcsec: rmsRad / RAD_PER_ARCSEC,
      }),
    ),
  );
  const flashes = solved.flatMap(({ tie }) =>
    (tie?.flashes ?? []).map(({ item, used, fromMiddleS, motion, residual, statistic }) => ({
      exposure: item.exposure,
      flash: item.flash ?? "",
      used,
      from_middle_s: fromMiddleS,
      motion_x_arcsec: motion[0] / RAD_PER_ARCSEC,
      motion_y_arcsec: motion[1] / RAD_PER_ARCSEC,
      residual_x_arcsec: residual[0] / RAD_PER_ARCSEC,
      residual_y_arcsec: residual[1] / RAD_PER_ARCSEC,
      statistic,
    })),
  );
  const marks = solved.flatMap(({ marks, circumstances: { instrument } }) =>
    marks.map((mark) =>
      Object.assign(pointColumns(mark), pixelColumns(mark, instrument.pixelMm), {
        plate: mark.plate,
        flash: mark.item.flash,
      }),
    ),
  );
  return {
    star_residuals: tableOf(
      SCHEMA.star_residuals,
      solved.flatMap(({ stars, circumstances: { instrument } }) =>
        (["star", "lunar"] as const).flatMap((plate) => starRows(stars[plate], plate, instrument.pixelMm)),
      ),
    ),
    mark_residuals: tableOf(SCHEMA.mark_residuals, marks),
    limb_residuals: tableOf(
      SCHEMA.limb_residuals,
      solved.flatMap(({ limb, frame, circumstances: { instrument } }) =>
        (limb?.points ?? []).map((point) =>
          Object.assign(pointColumns(point), pixelColumns(point, instrument.pixelMm, frame?.toStandard)),
        ),
      ),
    ),
    flashes: tableOf(SCHEMA.flashes, flashes),
    turner_iterations: tableOf(SCHEMA.turner_iterations, iterations),
  };
}
