const MIB = 1024 * 1024;

/** Input beyond these is refused at once. The example `noisy` has 60,000 rows in 2 MiB. */
export const LIMITS = {
  /** Also what a compressed file may unpack to. */
  tableBytes: 400 * MIB,
  rows: 7_000_000,
  exposures: 100_000,
  columns: 2_000,
  cells: 60_000_000,
  /** Of a number, an angle, a time or an id. */
  valueLength: 200,
  yamlBytes: MIB,
  yamlDepth: 20,
  yamlAliases: 1_000,
  /** A file is given up after so many errors. */
  errorsPerFile: 20_000,
} as const;

export function describeBytes(bytes: number): string {
  return `${Math.ceil(bytes / MIB)} MiB`;
}
