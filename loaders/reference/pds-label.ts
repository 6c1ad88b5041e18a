/** The `KEY = value` lines of a PDS3 label, without quotes or units. The first value of a key counts. */
export function parsePdsLabel(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const line of text.split(/\r\n?|\n/)) {
    const [, key, quoted, bare] = /^\s*(\^?\w+)\s*=\s*(?:["']([^"']*)["']|([^\s<"']+))/.exec(line) ?? [];
    if (key && !values.has(key)) values.set(key, quoted ?? bare);
  }
  return values;
}
