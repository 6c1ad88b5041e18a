import type { Heading } from "../../formats/tables/raw-table.js";

/** What a column may hold that would change the result, by the words of its name and by its UCD. */
const LOOKS: readonly [what: string, words: RegExp, ucd: RegExp][] = [
  [
    "an error",
    /\b(?:sig(?:ma)?s?|[xy]?err\w*|e|unc\w*|std\w*|sd|rms|weight|accuracy|[xy]sig\w*|σ\w*)\b|σ|ошибк|погрешн/,
    /^stat\.(?:error|stdev|weight)/,
  ],
  ["a height", /\b(?:height|alt|altitude|elev|elevation|(?:d?h|z|r) k?m)\b|высот/, /altitude/],
  [
    "an epoch or a frame",
    /\b(?:ep|epoch\w*|ep(?:ra|dec?)\w*|equinox|obstime|radesys|(?:ref|reference|coord) (?:frame|system))\b|эпох/,
    /^time\.(?:epoch|equinox)/,
  ],
  [
    "a duration",
    /\b(?:duration|dur|exptime|exp|itime|integration|shutter|exposure \w+)\b|выдерж|экспоз/,
    /^time\.duration/,
  ],
  [
    "a zone or a time scale",
    /\b(?:zone|timezone|tz|dst|scale of time|(?:utc?|gmt) (?:offset|diff\w*))\b|пояс/,
    /^time\.scale/,
  ],
];
/** Errors of these do not reach a crater's place. */
const HARMLESS = /(?<!i)mag|flux|phot|colou?r|diam|parallax|plx|veloc|\brvz?\b|teff|\bb v\b|angle|corr\b/;

/** What an unused column seems to hold, such as "a height". Null if it seems to be of no consequence. */
export function looksOf({ name, ucd = "" }: Heading): string | null {
  const words = name
    .slice(0, 80)
    .replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ");
  if (HARMLESS.test(`${words} ${ucd}`)) return null;
  return LOOKS.find(([, inName, inUcd]) => inName.test(words) || inUcd.test(ucd))?.[0] ?? null;
}
