import { LIMITS } from "../../limits.js";
import type { Matcher } from "../layout.js";

/** One space stands for any run of spaces, and two for runs of two or more. */
const DELIMITERS = [",", ";", "\t", "|", "  ", " "];
/** How many filled rows may stand above a header, comments aside. */
export const MOST_TITLE_ROWS = 60;
const MOST_LINES = 50_000;

export interface TextHeader {
  names: string[];
  delimiter: string;
  line: number;
  /** Where the header's line starts and ends in the text. */
  start: number;
  end: number;
}

/** Splits one line, minding quotes. */
export function splitLine(line: string, delimiter: string): string[] {
  if (delimiter.startsWith(" ")) {
    const word = delimiter === " " ? /"(?:[^"]|"")*"(?!\S)|\S+/g : /\S+(?: \S+)*/g;
    return (line.match(word) ?? []).map(unquoted);
  }
  const cell = new RegExp(`(?:^|[${delimiter}])( *"(?:[^"]|"")*" *(?=[${delimiter}]|$)|[^${delimiter}]*)`, "g");
  const cells = [...(line.startsWith(delimiter) ? ` ${line}` : line).matchAll(cell)];
  return cells.map((match) => unquoted(match[1].trim()));
}

export function unquoted(cell: string): string {
  const isQuoted = cell.length > 1 && cell.startsWith('"') && cell.endsWith('"');
  return isQuoted ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
}

/**
 * Finds the header, and with it the delimiter, as the line that names most of the expected columns. Titles and
 * comments above it need no marking. A header that is itself a comment counts only where no other will do.
 */
export function findHeader(text: string, matcher: Matcher): TextHeader | null {
  let best: TextHeader | null = null;
  let bestScore = 0;
  let lastComment: Omit<TextHeader, "names" | "delimiter">[] = [];
  const consider = (place: (typeof lastComment)[number], penalty: number): boolean => {
    const content = text.slice(place.start, place.end).replace(/^( *"?)#+/, "$1");
    for (const delimiter of DELIMITERS) {
      if (content.length > 100 * LIMITS.columns || !(delimiter === " " || content.includes(delimiter))) continue;
      const names = splitLine(content, delimiter);
      const { known, complete } = matcher.rate(names);
      const score = known + (complete ? 1000 - penalty : -penalty / 10);
      if (score > bestScore) [best, bestScore] = [{ ...place, names, delimiter }, score];
      if (complete && !delimiter.startsWith(" ") && best?.line === place.line) return true;
    }
    return false;
  };
  let titleRows = 0;
  let lastTitleRow = MOST_TITLE_ROWS;
  for (let start = 0, line = 1; start < text.length && line <= MOST_LINES && titleRows <= lastTitleRow; line++) {
    const newline = text.indexOf("\n", start);
    const place = { line, start, end: newline < 0 ? text.length : newline };
    const content = text.slice(start, place.end);
    start = place.end + 1;
    if (/^ *"?#(?![,;\t])/.test(content)) lastComment = [...lastComment.slice(-3), place];
    else if (/[^\s,;]/.test(content)) {
      // A title may list some columns too, so the next two lines get their chance.
      if (consider(place, 0)) lastTitleRow = titleRows + 2;
      for (const comment of lastComment.splice(0)) consider(comment, 100);
      titleRows++;
    }
  }
  return best;
}
