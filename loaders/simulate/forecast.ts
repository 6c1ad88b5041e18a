import type { Settings } from "../campaign/types.js";
import { median } from "../maths/averages.js";
import { RAD_PER_ARCSEC } from "../maths/units.js";
import { localAxes, rotateBack, type Vec3 } from "../maths/vector.js";
import type { MoonView } from "../sky/moon.js";
import { tangentPlaneAt } from "../sky/tangent-plane.js";
import { accumulate, normalOf, type Symmetric, varianceAlong } from "./symmetric.js";

export type Equipment = Pick<Settings, "sigma" | "control"> & { focalLengthMm: number };

/** What one exposure adds to the normal equations. */
export interface Evidence {
  /** Of each crater measured on it, were the plate's place on the sky known. */
  crater: Symmetric;
  /** Of a shift of the whole network. Zero without stars. */
  shift: Symmetric;
  /** For each followed crater, the chance that it is measured. */
  measured: Float32Array;
}

/** What is assumed of a crater never seen: enough to keep its error finite, too little to matter once it is solved. */
const UNSEEN_SIGMA_KM = 10;

/**
 * The height errors that the joint solution would give, without solving it. A crater's error is taken as the sum of
 * its own, which only its measurements reduce, and a shift of the whole network, which comes from the error that all
 * craters of an exposure share.
 */
export class Forecast {
  private readonly own: Symmetric[];
  private readonly shift: Symmetric;

  /** `ups` are the upward unit vectors of the followed craters, which stand for `craterCount` in all. */
  constructor(
    readonly ups: readonly Vec3[],
    craterCount: number,
    private readonly equipment: Equipment,
  ) {
    const { control } = equipment;
    const prior = (up: Vec3): Symmetric =>
      normalOf(
        localAxes(up).map((axis, i) => {
          const sigmaKm = control ? (i < 2 ? control.sigmaPositionKm : control.sigmaHeightKm) : UNSEEN_SIGMA_KM;
          return [axis, sigmaKm ** -2];
        }),
      );
    this.own = ups.map(prior);
    this.shift = prior([1, 0, 0]);
    if (control) for (const normal of this.own) accumulate(this.shift, normal, craterCount / ups.length);
  }

  evidenceOf(view: MoonView, starCount: number, measured: Float32Array): Evidence {
    const { sigma, focalLengthMm } = this.equipment;
    const [east, north] = tangentPlaneAt(view.apparent).map((axis) =>
      rotateBack(view.icrsFromPrincipal, rotateBack(view.observer.dateFromIcrs, axis)),
    );
    const weight = (...errorsRad: number[]): number => (view.distanceKm * Math.hypot(...errorsRad)) ** -2;
    const craterWeight = weight(sigma.craterMm / focalLengthMm);
    const starsRad = sigma.starMm / focalLengthMm / Math.sqrt(starCount);
    const tieWeight = (moonArcsec: number): number => (starCount ? weight(moonArcsec * RAD_PER_ARCSEC, starsRad) : 0);
    return {
      crater: normalOf([east, north].map((axis) => [axis, craterWeight])),
      shift: normalOf([
        [east, tieWeight(sigma.moonRaArcsec)],
        [north, tieWeight(sigma.moonDecArcsec)],
      ]),
      measured,
    };
  }

  add({ crater, shift, measured }: Evidence): void {
    this.own.forEach((normal, i) => accumulate(normal, crater, measured[i]));
    accumulate(this.shift, shift);
  }

  private varianceKm2(i: number, next?: Evidence): number {
    const [up, own] = [this.ups[i], this.own[i]];
    return next
      ? varianceAlong(up, own, next.crater, next.measured[i]) + varianceAlong(up, this.shift, next.shift, 1)
      : varianceAlong(up, own, own, 0) + varianceAlong(up, this.shift, own, 0);
  }

  /** The geometric mean of the height errors, now or with one more exposure. Unlike the median it responds to every crater. */
  typicalSigmaKm(next?: Evidence): number {
    let logs = 0;
    for (let i = 0; i < this.ups.length; i++) logs += Math.log(this.varianceKm2(i, next));
    return Math.exp(logs / (2 * this.ups.length));
  }

  medianSigmaKm(): number {
    return Math.sqrt(median(this.ups.map((_, i) => this.varianceKm2(i))));
  }
}
