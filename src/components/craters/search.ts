const PLAIN: Record<string, string> = { ø: "o", ł: "l", đ: "d", ð: "d", ı: "i", ß: "ss", æ: "ae", œ: "oe", "’": "'" };

/** A name without its case and accents. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[øłđðıßæœ’]/g, (letter) => PLAIN[letter])
    .replace(/\s+/g, " ");
}

interface Named {
  id: string;
  name: string | null;
}

/** The craters whose name or id holds the text: exact matches first, then those that begin with it. */
export function search<Crater extends Named>(craters: readonly Crater[], text: string): Crater[] {
  const sought = fold(text);
  const ranks: Crater[][] = [[], [], []];
  for (const crater of craters) {
    const words = [fold(crater.name ?? ""), fold(crater.id)];
    if (words.includes(sought)) ranks[0].push(crater);
    else if (words.some((word) => word.startsWith(sought))) ranks[1].push(crater);
    else if (words.some((word) => word.includes(sought))) ranks[2].push(crater);
  }
  return ranks.flat();
}
