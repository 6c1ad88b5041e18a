import { NOMINAL_PIXEL_MM } from "./equipment.js";
import type { LengthUnits } from "./length-units.js";
import type { Column } from "./table/column.js";
import type { ColumnSpec } from "../formats/tables/layout.js";
import type { Table } from "./table/table.js";

/** Pixels are first read as this size. It is a power of two, so that scaling to an exposure's own loses no digit. */
const READ_PIXEL_MM = 2 ** -8;
const PIXEL_UNITS = Object.fromEntries(["px", "pix", "pixel", "pixels"].map((unit) => [unit, READ_PIXEL_MM]));
const UNITS = { mm: 1, ...PIXEL_UNITS, um: 0.001 };
const FARTHEST_MM = 10_000;

/** A coordinate on a plate. */
export function coordinateSpec(name: string, required = false): ColumnSpec {
  return { names: [name], units: UNITS, range: [-FARTHEST_MM, FARTHEST_MM], required };
}

/** A measured `x` or `y`, also under the names that SExtractor and photutils give it in pixels. */
export function measuredSpec(axis: "x" | "y"): ColumnSpec {
  const names = ["psf_image", "win_image", "_image_dbl", "_image", "_centroid"].map((ending) => axis + ending);
  const unitOfName = Object.fromEntries(names.map((name) => [name, "px"]));
  return { ...coordinateSpec(axis, true), names: [axis, ...names], unitOfName };
}

export const SIGMA_COLUMN: ColumnSpec = { names: ["sigma"], units: UNITS, range: [0, 10], oftenBlank: true };

const inPixels = ({ unit }: Column): boolean => unit !== null && unit in PIXEL_UNITS;

/** A length on the plates, from whichever column holds it: a table may give plates in millimetres and frames in pixels. */
export class Lengths {
  private readonly columns: Column[];

  /** `instrumentAt` numbers a row's instrument as `units` does, or is negative where that is unknown. */
  constructor(
    candidates: readonly Column[],
    private readonly units: LengthUnits,
    private readonly instrumentAt: (row: number) => number,
  ) {
    const stated = candidates.filter(({ unit, name }) => unit && name === candidates.find((each) => each.unit)?.name);
    const columns = (stated.length > 0 ? stated : candidates).map((column) => column.table.checked(column));
    this.columns = columns.sort(
      (a, b) => Number(inPixels(a)) - Number(inPixels(b)) || +(b.unit === "mm") - +(a.unit === "mm"),
    );
  }

  filled(row: number): Column | null {
    return this.columns.find((column) => !column.isBlank(row)) ?? this.columns[0] ?? null;
  }

  /** NaN where the cell is bad. */
  mm(row: number): number {
    const column = this.filled(row);
    const value = column?.number(row) ?? NaN;
    return column && !Number.isNaN(value) ? value * this.scale(column, row) : NaN;
  }

  allMm(): Float64Array {
    const [column] = this.columns;
    if (this.columns.length > 1) return Float64Array.from({ length: column.table.rowCount }, (_, row) => this.mm(row));
    const values = column.numbers();
    const scales: number[] = [];
    const single = this.units.only === 0;
    for (let row = 0; row < values.length; row++) {
      values[row] *= scales[single ? 0 : this.instrumentAt(row) + 1] ??= this.scale(column, row);
    }
    return values;
  }

  private scale(column: Column, row: number): number {
    const [instrument, pixels] = [this.instrumentAt(row), inPixels(column)];
    this.units.note(instrument, pixels ? "px" : "mm", column, row);
    return pixels ? (this.units.pixelMm(instrument) ?? NOMINAL_PIXEL_MM) / READ_PIXEL_MM : 1;
  }
}

/** Each row's own error, or 0 where it has none. Null if the table gives none at all. */
export function ownSigmasMm(
  table: Table<"sigma">,
  units: LengthUnits,
  instrumentAt: (row: number) => number,
): Float64Array | null {
  const candidates = table.withUnit("sigma");
  if (candidates.length === 0) return null;
  const lengths = new Lengths(candidates, units, instrumentAt);
  const sigmas = Float64Array.from({ length: table.rowCount }, (_, row) => {
    const column = lengths.filled(row);
    if (!column || column.isBlank(row)) return 0;
    const sigmaMm = lengths.mm(row);
    if (sigmaMm < 1e-12)
      column.error(row, "is 0, but no measurement is exact; leave it empty to use the campaign's sigma");
    return sigmaMm || 0;
  });
  return sigmas.some(Boolean) ? sigmas : null;
}
