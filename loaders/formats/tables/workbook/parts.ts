import { inputError } from "../../../problems.js";
import { describeBytes, LIMITS } from "../../limits.js";
import { decodeText } from "../../text/decode.js";
import { type ZipEntry, zipEntries } from "../../zip.js";

/** Stands for a formula that no spreadsheet has worked out, which must pass for neither an empty cell nor 0. */
export const UNCALCULATED = "#UNCALCULATED!";

export interface Row {
  cells: string[];
  line: number;
}

export interface Sheet {
  name: string;
  /** Those that have anything in them. A cell merged down a column holds for each of its rows. */
  rows(): Iterable<Row>;
}

/** The cells that are merged down their columns, while their rows last. */
export class MergedCells {
  private readonly open = new Map<number, { text: string; lastLine: number }>();

  start(column: number, text: string, lastLine: number): void {
    this.open.set(column, { text, lastLine });
  }

  /** A row with its merged cells filled in, and no holes. */
  rowOf(cells: string[], line: number): Row {
    for (const [column, { text, lastLine }] of this.open) if (line <= lastLine) cells[column] ??= text;
    return { cells: Array.from(cells, (cell = "") => cell), line };
  }
}

export function refuseBeyondLastColumn(column: number, file: string, line: number): void {
  if (!(column < LIMITS.columns)) throw inputError("limit", `more than ${LIMITS.columns} columns`, { file, line });
}

const keyOfPath = (path: string): string => path.replace(/^\.?\//, "").toLowerCase();

/** The files zipped in a workbook. Writers differ in the letter case of their names. */
export class Parts {
  private readonly entries: Map<string, ZipEntry>;
  private room: number = LIMITS.tableBytes;

  constructor(
    bytes: Buffer,
    readonly file: string,
  ) {
    this.entries = new Map(zipEntries(bytes, file, "workbook").map((entry) => [keyOfPath(entry.name), entry]));
  }

  find(form: RegExp): string | undefined {
    return [...this.entries.keys()].find((name) => form.test(name));
  }

  /** Empty where there is no such part. */
  text(path = ""): string {
    const entry = this.entries.get(keyOfPath(path)) ?? this.entries.get(keyOfPath(path.replaceAll("%20", " ")));
    const { file } = this;
    if ((this.room -= entry?.size ?? 0) < 0) {
      throw inputError("limit", `it unpacks to more than the limit of ${describeBytes(LIMITS.tableBytes)}`, { file });
    }
    return entry ? decodeText(entry.bytes(), file, "utf-8").text : "";
  }
}
