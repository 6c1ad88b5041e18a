/** The lines of a text from the place `start`, which is on line number `line`. */
export function* linesOf(text: string, start = 0, line = 1): Generator<[content: string, line: number]> {
  for (; start < text.length; line++) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    yield [text.slice(start, end - 1), line];
    start = end;
  }
}
