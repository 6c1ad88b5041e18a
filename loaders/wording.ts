/** A user's text for a message: short, on one line, and with nothing that a terminal would obey. */
export function quoted(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `"${short.replace(/\p{Cc}/gu, " ")}"`;
}

/** "a, b or c" */
export function either(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** "a, b and c" */
export function all(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} and ${words.at(-1)}`;
}

/** "a, b, c and 4 more" */
export function some(words: readonly string[], shown = 5): string {
  const rest = words.length - shown;
  return words.slice(0, shown).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

/** Edits that turn one word into the other; a swap of neighbours counts once. */
export function editDistance(a: string, b: string): number {
  let [older, previous] = [[] as number[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The one candidate that `word` is most likely a slip for, if there is one. */
export function closest(word: string, candidates: Iterable<string>): string | null {
  const lower = word.toLowerCase();
  let best: string | null = null;
  let least = (word.length > 5 ? 2 : 1) + 0.5;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > least) continue;
    const distance = editDistance(lower, candidate.toLowerCase());
    if (distance <= least) best = distance < least ? candidate : null;
    least = Math.min(least, distance);
  }
  return best;
}

export function didYouMean(suggestion: string | null | undefined): string {
  return suggestion ? `; did you mean ${quoted(suggestion)}?` : "";
}
