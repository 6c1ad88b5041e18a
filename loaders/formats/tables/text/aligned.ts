import { inputError } from "../../../problems.js";
import { Grid, isComment } from "../grid.js";
import { splitLine, type TextHeader, unquoted } from "./header.js";
import { linesOf } from "./lines.js";
import type { Matcher } from "../layout.js";

type Span = [start: number, end: number];
const TAB_STOP = 8;
const WIDEST_LINE = 100_000;

function withoutTabs(line: string): string {
  if (!line.includes("\t")) return line;
  return line.split("\t").reduce((done, part) => done + " ".repeat(TAB_STOP - (done.length % TAB_STOP)) + part);
}

function* rowsOf(text: string, header: TextHeader): Generator<[content: string, line: number]> {
  for (const [content, line] of linesOf(text, header.end + 1, header.line + 1)) {
    if (/[^\s=+|-]/.test(content) && !isComment(content.trimStart())) yield [content, line];
  }
}

/** The stretch of every line that belongs to each heading, or null if the rows do not line up under the header. */
function columnSpans(text: string, header: TextHeader): Span[] | null {
  const headerText = withoutTabs(text.slice(header.start, header.end)).replace("#", " ");
  const inked = new Uint8Array(WIDEST_LINE + 1);
  const headings: Span[] = [];
  for (const name of header.names) {
    const start = headerText.indexOf(name, headings.at(-1)?.[1]);
    if (start < 0) return null;
    headings.push([start, start + name.length]);
    inked.fill(1, start, start + name.length);
  }
  let padded = false;
  for (const [content] of rowsOf(text, header)) {
    const line = withoutTabs(content);
    padded ||= line.includes("  ");
    if (line.length > WIDEST_LINE) return null;
    for (let at = 0; at < line.length; at++) if (line.charCodeAt(at) !== 32) inked[at] = 1;
  }
  // Rows with single spaces line up only by chance.
  if (!padded) return null;
  const blocks: { span: Span; named: number }[] = [];
  for (let start = inked.indexOf(1); start >= 0; start = inked.indexOf(1, start)) {
    const span: Span = [start, inked.indexOf(0, start)];
    blocks.push({ span, named: headings.filter(([from]) => from >= span[0] && from < span[1]).length });
    start = span[1];
  }
  if (blocks.some(({ named }) => named > 1)) return null;
  // Between two headings the widest gap parts the columns; narrower ones lie within a value such as `05 34 31.9`.
  const named = blocks.flatMap((block, index) => (block.named ? [index] : []));
  const cuts = [0];
  for (let column = 1; column < named.length; column++) {
    const between = blocks.slice(named[column - 1], named[column] + 1);
    const gaps = between.slice(1).map(({ span }, index) => span[0] - between[index].span[1]);
    const widest = Math.max(...gaps);
    if (gaps.indexOf(widest) !== gaps.lastIndexOf(widest)) return null;
    cuts.push(between[gaps.indexOf(widest) + 1].span[0]);
  }
  return cuts.map((start, column) => [start, cuts[column + 1] ?? WIDEST_LINE]);
}

/** Splits rows that do not line up, in whichever way gives a cell for each column. */
function looseSplitter(text: string, header: TextHeader, matcher: Matcher): (content: string) => string[] | null {
  const width = header.names.length;
  const specs = header.names.map((name) => matcher.layout[matcher.match(name)?.field ?? ""]);
  const [blank, phrase] = [specs.findIndex((spec) => spec?.oftenBlank), specs.findIndex((spec) => spec?.severalWords)];
  const gap = / +/.exec(text.slice(header.start, header.end).replace(/^[# ]+/, ""))?.[0] ?? " ";
  return (content) => {
    // Cells joined by one fixed gap show their empty ones as a longer gap.
    const joined = content.split(gap);
    if (joined.length === width && !/["\t]/.test(content) && joined.every((cell) => cell === cell.trim()))
      return joined;
    const phrases = splitLine(content.replaceAll("\t", "  "), "  ");
    if (phrases.length === width) return phrases;
    const words = splitLine(content, " ");
    const spare = words.length - width;
    if (spare === 0) return words;
    if (spare === -1 && blank >= 0) return words.toSpliced(blank, 0, "");
    const name = phrase >= 0 && spare > 0 ? words.slice(phrase, phrase + spare + 1) : [];
    return name.length > 0 && !/\d/.test(name.slice(1).join())
      ? words.toSpliced(phrase, name.length, name.join(" "))
      : null;
  };
}

/** Reads rows whose cells are parted by spaces: by their places if they line up, so that a cell may be blank. */
export function readAligned(text: string, header: TextHeader, matcher: Matcher, file: string): Grid {
  const width = header.names.length;
  const grid = new Grid(file, width);
  const spans = columnSpans(text, header);
  const looseCells = looseSplitter(text, header, matcher);
  for (const [content, line] of rowsOf(text, header)) {
    const even = withoutTabs(content);
    const cells = spans?.map((span) => unquoted(even.slice(...span).trim())) ?? looseCells(content);
    if (!cells) {
      const message =
        `expected ${width} cells parted by spaces, but found ${splitLine(content, " ").length}; ` +
        "line up the columns, or write - in an empty cell and quote a cell that holds a space";
      throw inputError("table", message, { file, line });
    }
    grid.addRow(cells, line);
  }
  return grid;
}
