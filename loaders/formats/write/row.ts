/** A row to be written, by the names of its columns. */
export type Row = Record<string, string | number | null | undefined>;
