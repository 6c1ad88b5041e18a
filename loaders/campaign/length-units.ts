import type { Source } from "../problems.js";
import { NOMINAL_PIXEL_MM } from "./equipment.js";
import type { Reading } from "./reading.js";
import type { Roster } from "./settings/equipment.js";
import type { Section } from "./settings/section.js";
import {
  DEFAULT_SIGMAS,
  MEASURED_KINDS,
  type MeasuredKind,
  noteDefaultSigma,
  type SigmaKey,
} from "./settings/sigmas.js";
import type { Column } from "./table/column.js";
import type { Exposure, Instrument, Plate, PlatePoint } from "./types.js";
import { quoted, some } from "../wording.js";

type Unit = "mm" | "px";

interface Use {
  what: string;
  source: Source;
}

/** Whether a plate has a measurement of this kind with no sigma of its own. */
function needsSigma({ stars, marks, limb, craters }: Plate, kind: MeasuredKind): boolean {
  const lacking = (points: readonly PlatePoint[]): boolean => points.some(({ sigmaMm }) => sigmaMm === undefined);
  if (kind !== "crater") return lacking(kind === "star" ? stars : marks);
  return lacking(limb) || (craters.sigmaMm?.includes(0) ?? craters.xMm.length > 0);
}

/** In which units each instrument's lengths are given, and so what the settings must say of it. */
export class LengthUnits {
  private readonly uses: Partial<Record<Unit, Use>>[];

  constructor(
    private readonly roster: Roster<Instrument>,
    private readonly reading: Reading,
  ) {
    this.uses = roster.entries.map(() => ({}));
  }

  /** The instrument of a row whose exposure is unknown: the only one, or else -1. */
  get only(): number {
    return this.uses.length === 1 ? 0 : -1;
  }

  pixelMm(instrument: number): number | null {
    return this.roster.entries[instrument]?.item.pixelMm ?? null;
  }

  note(instrument: number, unit: Unit, column: Column, row: number): void {
    if (instrument < 0 || this.uses[instrument][unit]) return;
    const source = this.roster.named ? column.table.source(row) : column.table.headerSource;
    this.uses[instrument][unit] = { what: `the column ${quoted(column.heading.name)}`, source };
  }

  /** Checks the campaign's sigmas against the instruments that rely on them, and says which were not stated. */
  noteSigmas(sigma: Section<SigmaKey>, exposures: readonly Exposure[]): void {
    for (const kind of MEASURED_KINDS) {
      const needy = exposures.filter(
        ({ starPlate, lunarPlate }) => needsSigma(starPlate, kind) || needsSigma(lunarPlate, kind),
      );
      const names = new Set(needy.map(({ instrument }) => instrument ?? ""));
      const users = [...this.roster.entries.keys()].filter((at) => names.has(this.roster.entries[at].name));
      const unit = (["px", "mm"] as const).find((each) => sigma.has(`${kind}_${each}`));
      const key = `${kind}_${unit ?? "mm"}` as const;
      if (unit) for (const at of users) this.uses[at][unit] ??= { what: sigma.name(key), source: sigma.source(key) };
      else if (users.length > 0) {
        const defaultMm = DEFAULT_SIGMAS[`${kind}_mm`];
        const nominal = users.every((at) => this.isNominal(at));
        noteDefaultSigma(sigma, nominal ? `${kind}_px` : key, nominal ? defaultMm / NOMINAL_PIXEL_MM : defaultMm);
      }
    }
  }

  /** The instruments, once every length has been read. One that is known only in pixels takes the nominal size. */
  settled(): Roster<Instrument> {
    const entries = this.roster.entries.map((entry, at) => {
      const { item, section } = entry;
      const { mm, px } = this.uses[at];
      if (mm && px && item.pixelMm === null) {
        const message = `${px.what} needs ${section.name("pixel_mm")} in campaign.yaml, since ${mm.what} is in millimetres; or give coordinates and sigmas all in pixels`;
        this.reading.error("setting", message, px.source);
      } else if (mm && !px) section.require("focal_length_mm");
      if (!this.isNominal(at)) return entry;
      return { ...entry, item: { ...item, focalLengthMm: 0, pixelMm: NOMINAL_PIXEL_MM, pixelIsNominal: true } };
    });
    const nominal = this.roster.entries.filter((_, at) => this.isNominal(at) && this.uses[at].px);
    if (nominal.length > 0) {
      const whose = this.roster.named ? some(nominal.map(({ name }) => quoted(name))) : "the instrument";
      const unchecked = nominal.some(({ item }) => item.focalLengthMm) ? ", and focal_length_mm is not checked" : "";
      const message = `no pixel_mm is given for ${whose}, so lengths in millimetres are for a nominal pixel of ${NOMINAL_PIXEL_MM} mm${unchecked}; no angle or place depends on it`;
      this.reading.notice("nominal-pixel", message, nominal[0].section.source());
    }
    return { ...this.roster, entries };
  }

  private isNominal(at: number): boolean {
    const { item } = this.roster.entries[at];
    return item.pixelMm === null && !this.uses[at].mm && (this.uses[at].px !== undefined || item.focalLengthMm === 0);
  }
}
