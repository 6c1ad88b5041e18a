import { isUtf8 } from "node:buffer";
import { inputError } from "../../problems.js";
import { iconv } from "../lazy.js";
import { quoted } from "../../wording.js";

export interface Decoded {
  /** With every line end made `\n`. */
  text: string;
  /** Where the code page had to be guessed, a sentence that says so. */
  guess: string | null;
}

const BYTE_ORDER_MARKS: readonly (readonly [hex: string, encoding: string])[] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
  ["efbbbf", "utf-8"],
];

/** What the bytes themselves prove. Text in a code page is practically never valid UTF-8 unless it is ASCII. */
function evidentEncoding(bytes: Buffer): string | null {
  const start = bytes.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([hex]) => start.startsWith(hex));
  if (marked) return marked[1];
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  if (zeros[1] > sample.length / 8 && zeros[0] < zeros[1] / 8) return "utf-16le";
  if (zeros[0] > sample.length / 8 && zeros[1] < zeros[0] / 8) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : null;
}

/** A UTF-8 file into which something else was pasted. Read in a code page, all its good letters would be garbled. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const foreign = bytes.toString("utf8", 0, 1 << 20).replace(/\p{ASCII}+/gu, "");
  return foreign.length > 0 && foreign.replaceAll("\ufffd", "").length >= foreign.length / 2;
}

/** Cyrillic words are made of high bytes alone, while an accented letter stands among ASCII ones. */
function likelyCodePage(bytes: Buffer): string {
  const isAsciiLetter = (byte = 0): boolean => (byte | 32) >= 97 && (byte | 32) <= 122;
  let cyrillic = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] >= 0xc0) cyrillic += isAsciiLetter(bytes[at - 1]) || isAsciiLetter(bytes[at + 1]) ? -1 : 1;
  }
  return cyrillic > 0 ? "windows-1251" : "windows-1252";
}

export function isKnownEncoding(name: string): boolean {
  return /^utf-?8$/i.test(name) || (iconv().encodingExists(name) && !/^(hex|base64)$/i.test(name));
}

function lineAt(text: string, at: number): number {
  let line = 1;
  for (let end = text.indexOf("\n"); end >= 0 && end < at; end = text.indexOf("\n", end + 1)) line++;
  return line;
}

function encodingOf(bytes: Buffer, declared: string | null): string {
  return evidentEncoding(bytes) ?? declared ?? (isMostlyUtf8(bytes) ? "utf-8" : likelyCodePage(bytes));
}

/** campaign.yaml names its own encoding, in ASCII. */
export function declaredEncoding(bytes: Buffer): string | null {
  const declared = /^encoding *: *["']?([\w-]+)/im.exec(bytes.toString("latin1"))?.[1];
  return declared && isKnownEncoding(declared) ? declared : null;
}

/**
 * A text file after `edit`, which sees its line ends and byte-order mark as they are. It keeps its encoding, unless that
 * lacks a new letter; then it becomes UTF-8, with the mark by which spreadsheets know that.
 */
export function editedText(bytes: Buffer, declared: string | null, edit: (text: string) => string): Buffer {
  const encoding = encodingOf(bytes, declared);
  const decode = (encoded: Buffer): string => iconv().decode(encoded, encoding, { stripBOM: false });
  const text = edit(decode(bytes));
  const encoded = iconv().encode(text, encoding, { addBOM: false });
  return decode(encoded) === text ? encoded : Buffer.from(`\ufeff${text}`);
}

/** Decodes a user's text file. `declared` applies where the bytes are not evidently Unicode. */
export function decodeText(bytes: Buffer, file: string, declared: string | null): Decoded {
  const evident = evidentEncoding(bytes);
  const encoding = evident ?? encodingOf(bytes, declared);
  const utf8 = /^utf-?8$/i.test(encoding);
  let text = utf8 ? bytes.toString("utf8") : iconv().decode(bytes, encoding);
  // Files joined end to end keep a byte-order mark each, and DOS ended a file with Ctrl-Z.
  if (text.includes("\ufeff")) text = text.replaceAll("\ufeff", "");
  if (text.includes("\r")) text = text.replace(/\r\r\n|\r\n?/g, "\n");
  if (text.endsWith("\x1a")) text = text.slice(0, -1);
  if (text.includes("\0")) {
    const source = { file, line: lineAt(text, text.indexOf("\0")) };
    throw inputError("encoding", "expected text, but found binary data", source);
  }
  if (text.includes("\ufffd") && (utf8 ? !isUtf8(bytes) : !evident)) {
    const message = `this line is not valid ${encoding}; save the file as UTF-8, or name its encoding with "encoding:" in campaign.yaml`;
    throw inputError("encoding", message, { file, line: lineAt(text, text.indexOf("\ufffd")) });
  }
  if (evident ?? declared) return { text, guess: null };
  const at = text.search(/\P{ASCII}/u);
  const example = /[^\s,;"]{0,20}\P{ASCII}[^\s,;"]{0,20}/u.exec(text.slice(Math.max(0, at - 20), at + 21))?.[0] ?? "";
  const guess = `not UTF-8, so read as ${encoding}, which gives ${quoted(example)}; if that is wrong, set "encoding:" in campaign.yaml`;
  return { text, guess };
}
