import type { Settings } from "../campaign/types.js";
import { indices, mean, median } from "../maths/averages.js";
import { LIGHT_KM_S, MOON_RADIUS_KM, RAD_PER_ARCSEC } from "../maths/units.js";
import { addScaled, dot, localAxes, rotateBack, type Vec3 } from "../maths/vector.js";
import type { MoonView } from "../sky/moon.js";
import { tangentPlaneAt } from "../sky/tangent-plane.js";
import { NetworkError, type NetworkRow, ofLinear, PER_SITE, SITES_AT, UNSEEN_SIGMA_KM } from "./network-error.js";
import { accumulate, normalOf, type Symmetric, varianceAlong } from "./symmetric.js";

/** The errors of one exposure's measurements, on the sky. `markArcsec` is 0 where there are no light marks. */
export interface Precision {
  craterArcsec: number;
  starArcsec: number;
  markArcsec: number;
  /** What neighbouring craters share, and over what distance. */
  neighbourKm: number;
  reachKm: number;
}

/** An exposure, taken or planned. */
export interface Look {
  view: MoonView;
  starCount: number;
  precision: Precision;
  /** Which site's clock and place it shares. */
  site: number;
  timeSigmaS?: number;
}

/** What one exposure adds to the normal equations. */
export interface Evidence {
  /** Of each crater measured on it, were the plate's place on the sky known. */
  crater: Symmetric;
  network: NetworkRow[];
  /** For each followed crater, the chance that it is measured. */
  measured: Float32Array;
}

/** Over the measurable disc: the mean depth in radii, and what an affine map leaves of it. */
const [MEAN_DEPTH, DEPTH_SPREAD] = [0.7, 0.15];
/** An error of scale or turn at the limb, over that of place: from the craters, the stars of a 2.5° field, and the marks. */
const AT_LIMB = { craters: 2.4, stars: 0.4, marks: 0.7 };
/** Chance decides which craters are measured, so the typical one has a narrower spread of views than the average. */
const LUCK = 3.2;
const NOTHING: Symmetric = new Float64Array(6);

/**
 * The height errors that the joint solution would give, without solving it. A crater's error is taken as the sum of
 * its own, which only its measurements reduce, and that of the whole network.
 */
export class Forecast {
  private own: Symmetric[];
  /** For each crater, the expected number of its views and the variance of that. */
  private views: { count: number; variance: number }[];
  private network: NetworkError;
  private networkKm2: number[];
  private meanNetworkKm2: number;

  /** `ups` are the upward unit vectors of the followed craters, which stand for `craterCount` in all. */
  constructor(
    readonly ups: readonly Vec3[],
    private readonly craterCount: number,
    sites: number,
    private readonly settings: Pick<Settings, "sigma" | "control">,
  ) {
    const { control } = settings;
    this.own = ups.map((up) =>
      normalOf(
        localAxes(up).map((axis, i) => {
          const sigmaKm = control ? (i < 2 ? control.sigmaPositionKm : control.sigmaHeightKm) : UNSEEN_SIGMA_KM;
          return [axis, sigmaKm ** -2];
        }),
      ),
    );
    this.views = ups.map(() => ({ count: 0, variance: 0 }));
    this.network = new NetworkError(ups, craterCount, sites, settings);
    this.networkKm2 = this.network.variancesKm2();
    this.meanNetworkKm2 = mean(this.networkKm2);
  }

  /** One to which exposures can be added without changing this. */
  copy(): Forecast {
    const copy: Forecast = Object.assign(Object.create(Forecast.prototype), this);
    copy.own = this.own.map((normal) => normal.slice());
    copy.views = this.views.map((views) => ({ ...views }));
    copy.network = this.network.copy();
    return copy;
  }

  evidenceOf({ view, starCount, precision, site, timeSigmaS = 0 }: Look, measured: Float32Array): Evidence {
    const { observer, icrsFromPrincipal, towardsObserver } = view;
    const { sigma } = this.settings;
    const onMoon = (ofDate: Vec3): Vec3 => rotateBack(icrsFromPrincipal, rotateBack(observer.dateFromIcrs, ofDate));
    const sky = tangentPlaneAt(view.apparent).slice(0, 2).map(onMoon);
    const [craterKm, starKm, markKm, ...moonKm] = [
      precision.craterArcsec,
      precision.starArcsec / Math.sqrt(starCount),
      precision.markArcsec,
      sigma.moonRaArcsec,
      sigma.moonDecArcsec,
    ].map((arcsec) => arcsec * RAD_PER_ARCSEC * view.distanceKm);
    const { neighbourKm, reachKm } = precision;
    const count = Math.max(1, (this.craterCount * measured.reduce((a, b) => a + b, 0)) / measured.length);
    const patches = Math.min(count, 1 + ((0.7 * MOON_RADIUS_KM) / reachKm) ** 2);
    const meanKm = Math.sqrt(craterKm ** 2 / count + neighbourKm ** 2 / patches);

    const linear = indices(9).map((i) => 3 + i);
    const rowOf = (columns: number[], partials: number[], sigmaKm: number): NetworkRow => ({
      columns,
      partials: partials.map((partial) => partial / sigmaKm),
    });
    const velocityKmS = rotateBack(icrsFromPrincipal, addScaled(view.velocityKmS, observer.velocityC, -LIGHT_KM_S));
    const ofSite = [velocityKmS, ...localAxes(observer.zenith).map(onMoon)];
    const shapeKm = Math.hypot(AT_LIMB.craters * meanKm, AT_LIMB.stars * starKm, AT_LIMB.marks * markKm);
    const network = sky.flatMap((axis, i) => {
      // The craters themselves show a move that grows with depth; the rest needs stars.
      const withDepth = ofLinear(axis, towardsObserver);
      const rows = [rowOf(linear, withDepth, meanKm / DEPTH_SPREAD)];
      if (starCount === 0) return rows;
      const columns = [0, 1, 2, ...linear, ...indices(PER_SITE).map((n) => SITES_AT + PER_SITE * site + n)];
      const partials = [
        ...axis,
        ...withDepth.map((part) => MEAN_DEPTH * part),
        ...ofSite.map((move) => dot(axis, move)),
      ];
      const placeKm = Math.hypot(moonKm[i], meanKm, starKm, markKm, timeSigmaS * dot(axis, velocityKmS));
      return [
        ...rows,
        rowOf(columns, partials, placeKm),
        ...sky.map((place) => rowOf(linear, ofLinear(axis, place), shapeKm)),
      ];
    });
    return { crater: normalOf(sky.map((axis) => [axis, 1 / (craterKm ** 2 + neighbourKm ** 2)])), network, measured };
  }

  add({ crater, network, measured }: Evidence): void {
    measured.forEach((chance, i) => {
      accumulate(this.own[i], crater, chance);
      this.views[i].count += chance;
      this.views[i].variance += chance * (1 - chance);
    });
    this.network.add(network);
    this.networkKm2 = this.network.variancesKm2();
    this.meanNetworkKm2 = mean(this.networkKm2);
  }

  /** The geometric mean of the height errors, now or with one more exposure. Unlike the median it responds to every crater. */
  typicalSigmaKm(next?: Evidence): number {
    const { ups, own, networkKm2 } = this;
    const kept = next ? Math.max(0.05, 1 - this.network.gainKm2(next.network) / this.meanNetworkKm2) : 1;
    const [added, chances] = [next?.crater ?? NOTHING, next?.measured];
    // One logarithm serves many factors, as long as their product stays in range.
    let logs = 0;
    let product = 1;
    for (let i = 0; i < ups.length; i++) {
      product *= varianceAlong(ups[i], own[i], added, chances ? chances[i] : 0) + kept * networkKm2[i];
      if (product > 1e-100 && product < 1e100) continue;
      logs += Math.log(product);
      product = 1;
    }
    return Math.exp((logs + Math.log(product)) / (2 * ups.length));
  }

  medianSigmaKm(): number {
    const { control } = this.settings;
    const mostKm2 = (control?.sigmaHeightKm ?? UNSEEN_SIGMA_KM) ** 2;
    const variancesKm2 = this.ups.map((up, i) => {
      const { count, variance } = this.views[i];
      const luck = 1 + (LUCK * variance) / Math.max(1, count * (count - 1));
      return Math.min(mostKm2, luck * varianceAlong(up, this.own[i], this.own[i], 0)) + this.networkKm2[i];
    });
    return Math.sqrt(median(variancesKm2));
  }
}
