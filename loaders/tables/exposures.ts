import { blockPart, framePart } from "../adjust/adjustment.js";
import { membersOf } from "../adjust/measurements.js";
import { sum } from "../maths/averages.js";
import { MOON_RADIUS_KM, RAD_PER_ARCSEC, RAD_PER_DEG } from "../maths/units.js";
import { angleBetweenRad } from "../maths/vector.js";
import { type Affine, composed, determinant, inverted, meanScale } from "../plates/affine.js";
import type { Frame } from "../plates/frame.js";
import type { ReducedExposure } from "../plates/plates.js";
import type { Rejection } from "../plates/policy.js";
import { tieKindOf } from "../plates/tie-stage.js";
import { rotationRad } from "../plates/turner.js";
import { librationsOf, phaseAngleDeg } from "../sky/moon.js";
import { unrefract } from "../sky/refraction.js";
import { fk4EquinoxCorrectionS } from "../sky/star-frames.js";
import { equatorialOf } from "../sky/tangent-plane.js";
import { formatInstant, fractionalMjd, julianCenturies } from "../time/instant.js";
import { EXPOSURES } from "../schema/exposures.js";
import { type RowInput, type Table, tableOf } from "../schema/table.js";
import { distortionColumns } from "./distortions.js";
import { moonPlaceColumns } from "./moon-place.js";
import type { Outcome } from "./outcome.js";

type Row = RowInput<typeof EXPOSURES>;

function moonColumns(
  { ephemeris }: Outcome,
  { circumstances: { exposure, moon }, frame }: ReducedExposure,
): Partial<Row> {
  if (exposure.kind === "calibration") return {};
  const under = librationsOf(moon, ephemeris.meanEarthFromPrincipal);
  const { raDeg, decDeg } = equatorialOf(moon.apparent);
  return {
    moon_ra_deg: raDeg,
    moon_dec_deg: decDeg,
    moon_distance_km: moon.distanceKm,
    moon_radius_arcsec: Math.asin(MOON_RADIUS_KM / moon.distanceKm) / RAD_PER_ARCSEC,
    moon_x_arcsec: frame && frame.centre[0] / RAD_PER_ARCSEC,
    moon_y_arcsec: frame && frame.centre[1] / RAD_PER_ARCSEC,
    libration_lon_deg: under.librationLonDeg,
    libration_lat_deg: under.librationLatDeg,
    subsolar_lon_deg: under.subsolarLonDeg,
    subsolar_lat_deg: under.subsolarLatDeg,
    phase_angle_deg: phaseAngleDeg(moon),
  };
}

/** A starless photograph's constants, with its corrections taken in. Its tangent point is the Moon's centre. */
function adjustedMap({ adjusted: { adjustment, joint } }: Outcome, frame: Frame, index: number): Affine {
  const q = framePart(adjustment, joint.estimate, index).map((arcsec) => arcsec * RAD_PER_ARCSEC);
  const r = frame.radiusRad;
  return composed(inverted([1 + q[1] / r, q[2] / r, q[0], q[4] / r, 1 + q[5] / r, q[3]]), frame.toStandard);
}

function plateColumns({ circumstances, stars, frame, tie }: ReducedExposure, starless: Affine | null): Partial<Row> {
  const solution = stars.fault ? undefined : stars.star?.solution;
  const [plane, map] = [solution?.plane ?? frame?.plane, solution?.map ?? starless];
  if (!plane || !map) return {};
  const { raDeg, decDeg } = equatorialOf(plane[2]);
  const [plate_a, plate_b, plate_c, plate_d, plate_e, plate_f] = map;
  const [lunar_a, lunar_b, lunar_c, lunar_d, lunar_e, lunar_f] = tie?.toStandard ?? stars.lunar?.solution.map ?? [];
  return {
    ...{ plate_a, plate_b, plate_c, plate_d, plate_e, plate_f },
    ...{ lunar_a, lunar_b, lunar_c, lunar_d, lunar_e, lunar_f },
    centre_ra_deg: raDeg,
    centre_dec_deg: decDeg,
    zenith_distance_deg: angleBetweenRad(circumstances.observer.zenith, plane[2]) / RAD_PER_DEG,
    refraction_arcsec: angleBetweenRad(unrefract(circumstances.atmosphere, plane[2]), plane[2]) / RAD_PER_ARCSEC,
    scale_arcsec_mm: meanScale(map) / RAD_PER_ARCSEC,
    parity: Math.sign(determinant(map)),
    rotation_deg: rotationRad(map) / RAD_PER_DEG,
    rms_arcsec: solution && solution.rounds[solution.rounds.length - 1].rmsRad / RAD_PER_ARCSEC,
  };
}

function craterColumns(
  { adjusted: { adjustment, joint } }: Outcome,
  index: number,
): Pick<Row, "n_craters" | "crater_rms_arcsec"> {
  const members = index < 0 ? [] : membersOf(adjustment.measurements.byFrame, index);
  const { x, y } = joint.residuals;
  let [count, squares] = [0, 0];
  for (let n = 0; n < members.length; n++) {
    const m = members[n];
    count += joint.structure.used[m];
    squares += joint.structure.used[m] * (x[m] * x[m] + y[m] * y[m]);
  }
  return { n_craters: count, crater_rms_arcsec: count > 0 ? Math.sqrt(squares / (2 * count)) : null };
}

/** The sum of the clock errors that were solved for this frame: its site's, and its own. */
function timeColumns({ adjusted: { adjustment, joint, clocks } }: Outcome, index: number): Partial<Row> {
  const own = joint.structure.frameSolved[index] ? clocks.filter(({ frames }) => frames.includes(index)) : [];
  if (own.length === 0) return {};
  return {
    time_offset_s: sum(own.map((clock) => blockPart(adjustment, joint.estimate, clock)[0])),
    sigma_time_offset_s: Math.sqrt(sum(own.flatMap((a) => own.map((b) => joint.inverse.covarianceOf(a, b)[0])))),
  };
}

function statusOf({ frame, limb }: ReducedExposure, craters: number, rejection: Rejection | undefined): string {
  if (rejection) return rejection.reason;
  if (!frame || limb || craters > 0) return "used";
  if (frame.plate.craters.xMm.length === 0) return "no craters are measured on it";
  return frame.prior
    ? "none of its craters could be solved"
    : "too few of its craters are held by star-tied exposures or control";
}

const countUsed = (points: readonly { used: boolean }[] = []): number => points.filter((point) => point.used).length;

export function exposuresTable(outcome: Outcome, rejections: readonly Rejection[]): Table<typeof EXPOSURES> {
  const rejected = new Map(
    rejections.filter(({ kind }) => kind === "exposure").map((rejection) => [rejection.exposure, rejection]),
  );
  const rows = outcome.plates.exposures.map((reduced): Row => {
    const { circumstances, stars, frame, tie, limb } = reduced;
    const { exposure, site, instrument } = circumstances;
    const { utc, ut0, ut1, ut2, tt, tdb, orientation } = circumstances.observer.moment;
    const index = frame ? outcome.adjusted.adjustment.measurements.frames.indexOf(frame) : -1;
    const craters = craterColumns(outcome, index);
    const starless = frame && !frame.prior ? adjustedMap(outcome, frame, index) : null;
    const plate = plateColumns(reduced, starless);
    const scaleArcsecPx = plate.scale_arcsec_mm && instrument.pixelMm && plate.scale_arcsec_mm * instrument.pixelMm;
    return {
      exposure: exposure.id,
      site: exposure.site ?? site.name,
      site_longitude_deg: site.longitudeDeg,
      site_latitude_deg: site.latitudeDeg,
      site_height_m: site.heightM,
      instrument: exposure.instrument,
      image: exposure.image,
      pixel_mm: instrument.pixelMm,
      scale_arcsec_px: scaleArcsecPx,
      crater_rms_px: scaleArcsecPx && craters.crater_rms_arcsec && craters.crater_rms_arcsec / scaleArcsecPx,
      time_sigma_s: exposure.timeSigmaS,
      kind: exposure.kind,
      tie: tieKindOf(exposure),
      calibration: exposure.calibration,
      status: statusOf(reduced, craters.n_craters, rejected.get(exposure.id)),
      time: exposure.timeAsTyped,
      clock_correction_s: exposure.clockCorrectionS,
      signal_delay_s: circumstances.signalDelayS,
      utc: utc && formatInstant(utc),
      ut0: formatInstant(ut0),
      ut1: formatInstant(ut1),
      ut2: formatInstant(ut2),
      tt: formatInstant(tt),
      tdb: formatInstant(tdb),
      tt_mjd: fractionalMjd(tt),
      delta_t_s: orientation.deltaTS,
      pole_x_arcsec: orientation.poleXArcsec,
      pole_y_arcsec: orientation.poleYArcsec,
      fk4_equinox_correction_s:
        stars.sighted[0]?.star.frame === "FK4" ? fk4EquinoxCorrectionS(julianCenturies(tt)) : null,
      temperature_c: exposure.weather.temperatureC,
      pressure_hpa: exposure.weather.pressureHpa,
      humidity: exposure.weather.humidity,
      n_stars: stars.fault ? 0 : countUsed(stars.star?.stars) + countUsed(stars.lunar?.stars),
      n_flashes: countUsed(tie?.flashes),
      n_limb: countUsed(limb?.points),
      ...craters,
      ...moonColumns(outcome, reduced),
      ...plate,
      ...(starless && { rms_arcsec: craters.crater_rms_arcsec }),
      ...(frame && moonPlaceColumns(outcome, frame, index, limb)),
      ...(frame && distortionColumns(outcome, index)),
      ...timeColumns(outcome, index),
      neighbour_sigma_km: outcome.adjusted.neighbours.get(index)?.sigmaKm,
      neighbour_reach_km: outcome.adjusted.neighbours.get(index)?.reachKm,
    };
  });
  return tableOf(EXPOSURES, rows);
}
