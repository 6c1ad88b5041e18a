import { decodeText } from "../decode.js";
import { LIMITS } from "../limits.js";
import type { Reading } from "../reading.js";
import { removeFurniture } from "./furniture.js";
import { type Layout, Matcher } from "./layout.js";
import { Table } from "./table.js";
import { readTextTable } from "./text.js";

export function readTable<Field extends string>(
  path: string,
  layout: Layout<Field>,
  reading: Reading,
  file = reading.nameOf(path),
): Table<Field> {
  const matcher = new Matcher(layout);
  const { text, guess } = decodeText(reading.bytesOf(path, LIMITS.tableBytes, file), file, reading.encoding);
  if (guess) reading.notice("encoding", guess, { file });
  const raw = readTextTable(text, matcher, file);
  removeFurniture(raw, matcher);
  return new Table<Field>(raw, matcher, file, reading);
}
