/** Letters that are not a Latin letter with an accent. Russian follows BGN/PCGN, without its marks. */
const SPELLINGS = new Map(
  (
    'ß:ss æ:ae œ:oe ø:o đ:d ð:d þ:th ł:l ı:i ’:\' ‘:\' ʻ:\' ′:\' ″:" “:" ”:" «:" »:" –:- —:- −:- °:deg №:No ©:(c) ' +
    "а:a б:b в:v г:g д:d е:e ё:yo ж:zh з:z и:i й:y к:k л:l м:m н:n о:o п:p р:r с:s т:t у:u ф:f х:kh ц:ts ч:ch " +
    "ш:sh щ:shch ъ:\" ы:y ь:' э:e ю:yu я:ya і:i ї:yi є:ye ґ:g α:alpha β:beta γ:gamma δ:delta ε:epsilon ζ:zeta " +
    "η:eta θ:theta ι:iota κ:kappa λ:lambda μ:mu ν:nu ξ:xi ο:omicron π:pi ρ:rho σ:sigma τ:tau υ:upsilon φ:phi " +
    "χ:chi ψ:psi ω:omega"
  )
    .split(" ")
    .map((pair) => pair.split(":") as [string, string]),
);
const NOT_ASCII = /[^ -~]/gu;

/** Every character outside printable ASCII as `<U+00F6>`, which loses nothing. */
export function withCodePoints(text: string): string {
  const hex = (char: string): string => (char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return text.replace(NOT_ASCII, (char) => `<U+${hex(char)}>`);
}

/** One line of printable ASCII: `Mösting A` becomes `Mosting A`. What has no spelling keeps its code point. */
export function transliterate(text: string): string {
  return text.normalize("NFC").replace(NOT_ASCII, (char) => {
    if (/\s/.test(char)) return " ";
    const lower = char.toLowerCase();
    const spelling = SPELLINGS.get(lower);
    if (spelling) return lower === char ? spelling : spelling[0].toUpperCase() + spelling.slice(1);
    return withCodePoints(char.normalize("NFKD").replace(/\p{M}/gu, ""));
  });
}
