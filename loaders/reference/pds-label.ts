/** A comment, or a key and its value. Quoted text may run over lines, and may hold what looks like either. */
const ENTRY = /\/\*.*|(\^?\w{1,60})[ \t]*=\s{0,200}(?:"([^"]*)"|'([^'\n]*)'|([^\s<"']+))|"[^"]*"|\w+/g;

/** The `KEY = value` entries of a PDS3 label, without quotes or units. The first value of a key counts. */
export function parsePdsLabel(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const [, key, quoted, symbol, bare] of text.matchAll(ENTRY)) {
    if (key && !values.has(key)) values.set(key, (quoted ?? symbol ?? bare).replace(/\s+/g, " "));
  }
  return values;
}
