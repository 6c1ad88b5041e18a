import type { Vec2 } from "../sky/tangent-plane.js";
import { type BlunderKind, type SimulationOptions, sigmasTimes, USUAL_SIGMAS } from "./options.js";
import { Random } from "./random.js";
import { type Blunder, rounded } from "./truth.js";

type PointKind = "star" | "mark" | "crater" | "limb";

const SIGMA_OF = { star: "starMm", mark: "markMm", crater: "craterMm", limb: "craterMm" } as const;
/** The smallest and largest blunder: in sigmas for a point, in seconds for a time. */
const POINT_SIGMAS: Vec2 = [15, 100];
const SECONDS: Record<"flash" | "exposure", Vec2> = { flash: [2, 10], exposure: [10, 60] };

/**
 * Everything that goes wrong in a campaign. Noise and blunders have a random stream each, so that changing one leaves
 * the other, and the geometry, as they were.
 */
export class Faults {
  readonly sigmas: typeof USUAL_SIGMAS;
  readonly noise: Random;
  readonly blunders: Blunder[] = [];
  private readonly luck: Random;
  private readonly decimals: number;

  constructor(private readonly options: SimulationOptions) {
    this.sigmas = sigmasTimes(options.noise);
    this.noise = new Random(options.seed, "noise");
    this.luck = new Random(options.seed, "blunders");
    this.decimals = options.noise >= 1 ? 4 : 8;
  }

  /** Null if this item is sound; otherwise a size in the range, evenly spread in its logarithm. */
  private blunderSize(kind: BlunderKind, [smallest, largest]: Vec2): number | null {
    const { blunderRate, noise } = this.options;
    if (!this.luck.chance(typeof blunderRate === "number" ? blunderRate : (blunderRate[kind] ?? 0))) return null;
    return Math.max(1, noise) * smallest * (largest / smallest) ** this.luck.next();
  }

  /** What the measuring machine reads for a point. */
  read(trueMm: Vec2, exposure: string, kind: PointKind, id: string, flash: string | null = null): Vec2 {
    const sigmaMm = this.sigmas[SIGMA_OF[kind]];
    let [x, y] = [trueMm[0] + this.noise.normal(sigmaMm), trueMm[1] + this.noise.normal(sigmaMm)];
    const sigmas = kind === "limb" ? null : this.blunderSize(kind, POINT_SIGMAS);
    if (kind !== "limb" && sigmas !== null) {
      const [size, angle] = [rounded(sigmas * USUAL_SIGMAS[SIGMA_OF[kind]], 4), this.luck.between(0, 2 * Math.PI)];
      [x, y] = [x + size * Math.cos(angle), y + size * Math.sin(angle)];
      this.blunders.push({ exposure, kind, id, flash, size });
    }
    return [rounded(x, this.decimals), rounded(y, this.decimals)];
  }

  /** By how many seconds the time of one flash, or the clock of a whole exposure, reads too late: mostly 0. */
  misreadS(exposure: string, flash: string | null): number {
    const kind = flash === null ? "exposure" : "flash";
    const seconds = this.blunderSize(kind, SECONDS[kind]);
    if (seconds === null) return 0;
    const size = Math.round(seconds) * (this.luck.chance(0.5) ? 1 : -1);
    this.blunders.push({ exposure, kind, id: null, flash, size });
    return size;
  }
}
